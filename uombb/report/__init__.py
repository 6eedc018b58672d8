"""What is written about verified workbooks: text, JSON, CSV, the HTML report and annotated copies."""

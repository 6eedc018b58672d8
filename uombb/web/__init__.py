"""The page from which a laboratory downloads workbooks, and on which an officer verifies them."""

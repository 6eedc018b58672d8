"""Reading .xlsx files that came from someone else."""

"""`python -m uombb`."""

from uombb.cli import main

if __name__ == "__main__":
    main()

"""`python -m holobij`."""

from holobij.cli import main

if __name__ == "__main__":
    main()

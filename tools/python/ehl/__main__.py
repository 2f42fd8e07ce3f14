"""The `ehl` command, and `python -m ehl`."""
import os
import sys


def main() -> None:
    tool = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "ehl")
    if not os.path.exists(tool):
        sys.exit("ehl: this package does not hold the command. The full one does, and is made on Linux, "
                 "where the headers of PROJ, SpatiaLite and GDAL are installed.")
    os.execv(tool, ["ehl", *sys.argv[1:]])


if __name__ == "__main__":
    main()

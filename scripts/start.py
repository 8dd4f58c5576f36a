"""Set up if need be, then run `bearingbook` with these arguments. With none, serve the demo."""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments.insert(0, "demo")
    hand_over([prepare("requirements.txt"), "-P", "-m", "app", *arguments])

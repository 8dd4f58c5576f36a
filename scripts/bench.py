"""Set up if need be, then run the benchmarks: all of them, or those named."""

import os
import sys

from environment import ROOT, hand_over, prepare

if __name__ == "__main__":
    python = prepare("requirements-test.txt")
    os.chdir(ROOT)
    hand_over([python, "-m", "scripts.benchmarks", *sys.argv[1:]])

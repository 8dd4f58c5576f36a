"""The typesetting process: `python typeset.py FOLDER` turns main.typ there into out.pdf.

It is run by path and imports nothing of the application, so that it starts quickly. Typst keeps what
it has laid out for the life of its process, which is why each document gets a process of its own.
"""

import os
import sys
from pathlib import Path

import fontpkg_noto_sans
import fontpkg_noto_sans_devanagari
import typst

# Pages and uploads come first when cores are scarce.
_NICENESS = 5


def main(folder: Path) -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    families = (fontpkg_noto_sans, fontpkg_noto_sans_devanagari)
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[family.ROOT for family in families])
    try:
        typst.compile(folder / "main.typ", folder / "out.pdf", root=folder, font_paths=fonts, pdf_tags=False)
    except typst.TypstError as error:
        sys.exit(error.diagnostic)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Sphinx's settings. make_site.py runs it."""

import re

from sphinx.application import Sphinx

import maxgrowth

project, release = "maxgrowth", maxgrowth.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
source_suffix = [".md"]
exclude_patterns = ["cpp", "plugins"]

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = html_copy_source = False

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 3
highlight_language = "none"
default_role = "code"
smartquotes = False  # which would turn --seed into a dash

autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
napoleon_use_rtype = False
napoleon_use_ivar = True  # or a field would be listed twice


def keep_bars(
    _app: Sphinx, _kind: str, _name: str, _value: object, _options: object, lines: list[str]
) -> None:
    """In |T*| they mean an absolute value, and to Sphinx a substitution."""
    lines[:] = [re.sub(r"\|(T\*)\|", r"\\|T\\*\\|", line) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", keep_bars)

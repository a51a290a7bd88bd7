"""Tells maxgrowth where the compiled law is."""

from pathlib import Path

LIBRARY = Path(__file__).with_name("libpower.so")

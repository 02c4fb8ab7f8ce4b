"""Compiles the FIX codec with Cython and, except in an editable install, the hot path with mypyc."""

import os
import re
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE = Path("src/remate")
HOT_FOLDERS = ("engine", "gateway")


def codec():
    modules = [
        Extension(f"remate.gateway.fix.{name}", [str(SOURCE / f"gateway/fix/{name}.pyx")])
        for name in ("reader", "writer")
    ]
    for module in modules:
        module.extra_compile_args = ["-O3", "-g0"]
    return cythonize(modules, build_dir="build/cython", quiet=True)


def is_hot(path):
    # msgspec builds its classes from annotations, which mypyc erases.
    defines_structs = re.search(r"^class \w+\((Struct|Part)\b", path.read_text("utf-8"), re.MULTILINE)
    return path.name != "__init__.py" and "staff" not in path.parts and not defines_structs


def hot_path():
    from mypyc.build import mypycify

    paths = sorted(path for folder in HOT_FOLDERS for path in (SOURCE / folder).rglob("*.py"))
    paths = [str(path) for path in paths if is_hot(path)]
    return mypycify(paths, opt_level="2", debug_level="0", group_name="remate._hot")


# Compiled modules beside the source would hide later edits, so an editable install runs them interpreted.
interpreted = "editable_wheel" in sys.argv or os.environ.get("REMATE_INTERPRETED") == "1"
building = not {"egg_info", "dist_info", "sdist"} & set(sys.argv)
setup(ext_modules=codec() + (hot_path() if building and not interpreted else []))

"""Compiles the .pyx files with Cython and, except in an editable install, the hot path with mypyc."""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path("src/remate")
HOT_FOLDERS = ("engine", "gateway")
# Staff commands and the like are rare, and compiling them would only lengthen the install.
HOT_FILES = ("clock.py", "connection.py", "rounds.py", "storage/frames.py", "watch/meter.py")
COLD_FOLDERS = {"staff", "control"}
DIRECT_CALLS = ["-fno-plt"] if sys.platform == "linux" else []
DIRECTIVES = {"language_level": 3, "cdivision": True} | dict.fromkeys(
    ("boundscheck", "wraparound", "auto_pickle", "binding", "always_allow_keywords"), False
)


class BuildInParallel(build_ext):
    """setuptools compiles one extension's files one after another, and mypyc makes one extension."""

    def build_extensions(self):
        compile_files = self.compiler.compile

        def compile_each(sources, **options):
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return [
                    built for [built] in pool.map(lambda source: compile_files([source], **options), sources)
                ]

        self.compiler.compile = compile_each
        super().build_extensions()


def cython_modules():
    modules = [
        Extension(".".join(path.relative_to("src").with_suffix("").parts), [str(path)])
        for path in sorted(SOURCE.rglob("*.pyx"))
    ]
    for module in modules:
        module.extra_compile_args = ["-O3", "-g0", *DIRECT_CALLS]
    return cythonize(modules, build_dir="build/cython", quiet=True, compiler_directives=DIRECTIVES)


def is_hot(path):
    # msgspec builds its classes from annotations, which mypyc erases.
    defines_structs = re.search(r"^class \w+\((Struct|Part)\b", path.read_text("utf-8"), re.MULTILINE)
    return path.name != "__init__.py" and COLD_FOLDERS.isdisjoint(path.parts) and not defines_structs


def hot_path():
    from mypyc.build import mypycify

    paths = sorted(path for folder in HOT_FOLDERS for path in (SOURCE / folder).rglob("*.py"))
    paths = [str(path) for path in paths if is_hot(path)] + [
        str(SOURCE / "server" / name) for name in HOT_FILES
    ]
    # Only the types that the compiled modules use matter here; `make lint` checks all the rest.
    options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
    modules = mypycify(
        options + paths,
        opt_level=os.environ.get("MYPYC_OPT_LEVEL", "2"),
        debug_level="0",
        group_name="remate._hot",
        multi_file=True,
    )
    # It puts a dotted group's headers here, and fails to look for them.
    modules[0].include_dirs.append("build/remate")
    modules[0].extra_compile_args += DIRECT_CALLS
    return modules


# Compiled modules beside the source would hide later edits, so an editable install runs them interpreted.
interpreted = "editable_wheel" in sys.argv or os.environ.get("REMATE_INTERPRETED") == "1"
building = not {"egg_info", "dist_info", "sdist"} & set(sys.argv)
setup(
    ext_modules=cython_modules() + (hot_path() if building and not interpreted else []),
    cmdclass={"build_ext": BuildInParallel},
)

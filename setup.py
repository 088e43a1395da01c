"""Builds every Cython module under src/. The metadata is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# No -march, so that a wheel runs on any CPU of its architecture. No fused multiply-add, so that a
# record gives the same decision on the same sample on every one of them.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-ffp-contract=off"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}

extensions = [
    Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [str(source)],
        include_dirs=["src"],
        extra_compile_args=FLAGS,
        define_macros=[("CYTHON_CCOMPLEX", "0")],  # inline complex arithmetic, without C99's calls to rescue infinities
    )
    for source in sorted(Path("src").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", include_path=["src"], compiler_directives=DIRECTIVES),
    options={"build_ext": {"parallel": os.cpu_count()}},
)

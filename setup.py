"""Builds cython_ext/ into the private package scam._kernel, and ships models/ as scam.models.

SCAM_CHECKED=1 builds with bounds checks and assertions. .ci/sanitize adds AddressSanitizer to that.
"""

import os
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("SCAM_CHECKED") == "1"
SOURCES = Path("cython_ext")
STAGE = Path("build", "checked" if CHECKED else "cython")


def staged_modules():
    """Cython resolves a cimport by folder name, so the sources are copied to where their package is."""
    package = STAGE / "scam" / "_kernel"
    shutil.copytree(SOURCES, package, dirs_exist_ok=True)
    for folder in (package.parent, *package.glob("**/")):
        (folder / "__init__.py").touch()
    return [package / source.relative_to(SOURCES) for source in sorted(SOURCES.rglob("*.pyx"))]


class PortableBuild(build_ext):
    """No -march and no -ffast-math: a wheel runs on any processor, and NaN stays detectable."""

    def build_extensions(self):
        if self.compiler.compiler_type != "msvc":
            # Python's own -fwrapv would keep the compiler from vectorising indexed loops.
            flags = ["-O1", "-g"] if CHECKED else ["-O3", "-g0", "-fno-wrapv"]
            flags += ["-fno-math-errno", "-fno-trapping-math", "-fopenmp-simd"]
            if sysconfig.get_platform() == "linux-x86_64":
                flags.append("-mprefer-vector-width=512")  # only a preference, for the clones in simd.h
                if "clang" not in self.compiler.compiler_so[0]:
                    # A short copy that becomes a memcpy is made in halves, and stalls the vector that reads it.
                    flags.append("-fno-tree-loop-distribute-patterns")
            for extension in self.extensions:
                extension.extra_compile_args += flags
        self.parallel = self.parallel or os.cpu_count()
        super().build_extensions()


extensions = [
    Extension(
        ".".join(source.relative_to(STAGE).with_suffix("").parts),
        [source.as_posix()],
        depends=[header.as_posix() for header in SOURCES.rglob("*.h")],
        define_macros=[] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)],
    )
    for source in staged_modules()
]

setup(
    packages=[*find_packages(include=["scam", "scam.*"]), "scam.models"],
    package_dir={"scam.models": "models"},
    package_data={
        "scam": ["py.typed"],
        "scam.formats.opensees": ["*.txt"],
        "scam.model": ["codes/*.csv"],
        "scam.report": ["page.*"],
        "scam.report.calculation": ["page.css"],
        "scam._kernel": ["**/*.pyi"],
        "scam.models": ["*.yaml", "*.dat"],
    },
    include_package_data=False,
    cmdclass={"build_ext": PortableBuild},
    ext_modules=cythonize(
        extensions,
        include_path=[str(STAGE)],
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        },
    ),
)

"""Importing, public names, the direction of imports, and choosing a kernel."""

import ast
import graphlib
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import primality_core as pc
from primality_core._named.choices import TESTS
from primality_core._native import dispatch
from tests.processes import output_of, run_python

HOMES = (pc, pc.ufuncs, pc.fingerprints, pc.randomized)
KERNELS = dispatch.known()
AVAILABLE = pc.kernel_info()["available"]


def test_nothing_is_public_by_accident():
    assert {name for name in dir(pc) if not name.startswith("_")} - {"cli", "cython_api"} == set(pc.__all__)
    for home in HOMES[1:]:
        assert {name for name in vars(home) if not name.startswith("_")} == set(home.__all__)


def test_import_leaves_other_libraries_alone():
    program = """
        import sys
        pc.is_prime([-1, 7])
        unwanted = {"gmpy2", "pandas", "polars", "xarray", "dask", "numba", "argparse"}
        unwanted.add("primality_core.randomized")
        print(list(unwanted & set(sys.modules)))
    """
    assert output_of(program) == "[]"


def test_an_unbuilt_checkout_says_what_to_run(tmp_path):
    ignored = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(Path(pc.__file__).parent, tmp_path / "primality_core", ignore=ignored)
    # Without site, no editable install can supply the missing modules.
    program = f"import sys; sys.path.append({str(Path(np.__file__).parent.parent)!r}); import primality_core"
    finished = subprocess.run(
        [sys.executable, "-S", "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert "pip install -e ." in finished.stderr


@pytest.mark.parametrize("name", ["", *AVAILABLE])
def test_the_environment_chooses_the_kernel(name):
    assert output_of("print(pc.kernel_info()['active'])", PRIMALITY_KERNEL=name) == (name or AVAILABLE[-1])


@pytest.mark.parametrize("name", ["sse9", "emulated-avx512ifma", *sorted(set(KERNELS) - set(AVAILABLE))])
def test_a_kernel_that_cannot_run_is_a_clear_error(name):
    finished = run_python("", PRIMALITY_KERNEL=name)
    assert finished.returncode == 1
    assert f"PRIMALITY_KERNEL={name}" in finished.stderr
    assert ("lacks" in finished.stderr.splitlines()[-1]) == (name in KERNELS)


# Each may import only from those before it.
LAYERS = [
    *(
        "_native",
        "_text",
        "_error_bounds",
        "_cgroups",
        "_memory",
        "_watch",
        "_types",
        "_integers",
        "_sequences",
        "_threads",
        "_crew",
        "_randomness",
        "_kernel",
        "_elementwise",
    ),
    *("_primes", "_factoring", "_divisors", "_modular", "_named", "_certificates"),
    *("fingerprints", "randomized", "ufuncs"),
    *("__init__", "_numba", "cython_api", "cli", "__main__"),
]


def test_imports_point_one_way():
    package = Path(pc.__file__).parent
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        found = re.findall(
            r"^ *(?:from|import) primality_core(?:\.| import )?(\w*)", path.read_text("utf-8"), re.M
        )
        assert {name or "__init__" for name in found} <= set(LAYERS[: LAYERS.index(own) + 1]), path


def test_no_modules_import_each_other_in_a_circle():
    package, imports = Path(pc.__file__).parent, {}
    for path in package.rglob("*.py"):
        name = ".".join(path.relative_to(package.parent).with_suffix("").parts)
        imports[name.removesuffix(".__init__")] = [
            (node.module, f"{node.module}.{alias.name}")
            for node in ast.walk(ast.parse(path.read_text("utf-8")))
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        ]
    graph = {name: {b if b in imports else a for a, b in found} - {name} for name, found in imports.items()}
    assert "primality_core._primes.huge" in graph["primality_core._primes.big"]
    graphlib.TopologicalSorter(graph).prepare()


def test_the_table_of_named_tests_agrees_with_their_signatures():
    functions = {name: getattr(pc, name) for name in pc.__all__ if inspect.isfunction(getattr(pc, name))}
    assert set(TESTS) == {name for name, f in functions.items() if f.__annotations__["return"] is pc.Verdict}
    for name, keywords in TESTS.items():
        parameters = set(inspect.signature(functions[name]).parameters)
        assert set(keywords) == parameters & {"bases", "rounds", "rng", "variant"}


@pytest.mark.parametrize(
    "start", [["-m", "primality_core"], ["-c", "from _primality_command import main; main()"]]
)
def test_a_bad_kernel_is_the_commands_error_and_not_its_no(start):
    environment = {**os.environ, "PRIMALITY_KERNEL": "sse9"}
    finished = subprocess.run([sys.executable, *start, "test", "7"], env=environment, capture_output=True)
    assert (finished.returncode, finished.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize("module", ["program", "uses_importlib"])
def test_another_program_run_as_a_module_gets_the_kernel_that_it_asks_for(module, tmp_path):
    (tmp_path / f"{module}.py").write_text("import primality_core as pc; print(pc.kernel_info()['active'])")
    folders = os.pathsep.join([str(tmp_path), str(Path(pc.__file__).parent.parent)])
    environment = {**os.environ, "PRIMALITY_KERNEL": "portable", "PYTHONPATH": folders}
    assert subprocess.check_output([sys.executable, "-m", module], env=environment).strip() == b"portable"

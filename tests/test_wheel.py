import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = {"adversary", "adversary_solvers"}


def test_the_wheel_works_outside_the_checkout(tmp_path):
    def run(*arguments):
        return subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True, text=True, check=True)

    run("-m", "build", "--wheel", "--no-isolation", "--outdir", ".", ROOT)
    zipfile.ZipFile(*tmp_path.glob("*.whl")).extractall(tmp_path)
    assert {path.name for path in tmp_path.iterdir() if path.is_dir() and "-" not in path.name} == PACKAGES
    (tmp_path / "solvers.py").write_text("raise SystemExit('a file of the user')")
    assert run("-m", "adversary", "reproduce").stdout.endswith(f"ok: {tmp_path}/adversary/results\n")
    assert run("-m", "adversary", "search", "--omega", "2").stdout.startswith("found: 4 colors")
    run("-m", "adversary", "campaign", "report", ROOT / "tests/fixtures/campaign-1", "--out", "page.html")

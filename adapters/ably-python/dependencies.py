"""Prints what an SDK depends on, and whether this environment has it all. Takes its folder and its packages' names."""

import importlib
import json
import sys
from importlib import metadata
from pathlib import Path

# Every environment has pip, and so these.
Requirement = importlib.import_module("pip._vendor.packaging.requirements").Requirement
toml = importlib.import_module("tomllib" if sys.version_info >= (3, 11) else "pip._vendor.tomli")

EXTRAS = ("crypto", "vcdiff")


def declared(root: Path, packages: list[str]) -> list[str] | None:
    """None when only the project's build tool can tell."""
    manifest = root / "pyproject.toml"
    settings = toml.loads(manifest.read_text("utf-8-sig")) if manifest.exists() else {}
    project = settings.get("project", {})
    if "dependencies" in project:
        optional = project.get("optional-dependencies", {})
        return [*project["dependencies"], *(line for extra in EXTRAS for line in optional.get(extra, []))]
    if "build-system" in settings or (root / "setup.py").exists():
        return None
    installed = metadata.distributions(path=[str(root)])
    owners = [each for each in installed if any(file.parts[0] in packages for file in each.files or [])]
    names = {owner.name for owner in owners}
    return [line for owner in owners for line in owner.requires or [] if Requirement(line).name not in names]


def is_met(line: str) -> bool:
    wanted = Requirement(line)
    try:
        version = metadata.version(wanted.name)
    except metadata.PackageNotFoundError:
        return False
    return not wanted.url and not wanted.extras and bool(wanted.specifier.contains(version, prereleases=True))


def applies(line: str) -> bool:
    marker = Requirement(line).marker
    return marker is None or any(marker.evaluate({"extra": extra}) for extra in EXTRAS)


try:
    lines = declared(Path(sys.argv[1]), sys.argv[2:])
    needed = None if lines is None else [line.partition(";")[0].strip() for line in lines if applies(line)]
except ValueError as error:
    sys.exit(str(error))
print(json.dumps({"requirements": needed, "met": needed is not None and all(map(is_met, needed))}))

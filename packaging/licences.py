"""Reads `cargo metadata`, and prints the licences of the crates that go into zstep. Equal texts are printed once."""

import json
import sys
from pathlib import Path

PATTERNS = ["LICEN[CS]E*", "COPYING*", "NOTICE*", "fonts/*.txt"]


def main() -> None:
    metadata = json.load(sys.stdin)
    packages = {package["id"]: package for package in metadata["packages"]}
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    used = [metadata["resolve"]["root"]]
    for crate in used:
        for dependency in nodes[crate]["deps"]:
            is_built_in = any(kind["kind"] is None for kind in dependency["dep_kinds"])
            if is_built_in and dependency["pkg"] not in used:
                used.append(dependency["pkg"])

    holders: dict[str, list[str]] = {}
    for package in (packages[crate] for crate in sorted(used) if packages[crate]["source"]):
        folder = Path(package["manifest_path"]).parent
        files = sorted(file for pattern in PATTERNS for file in folder.glob(pattern) if file.is_file())
        texts = [file.read_text(encoding="utf-8", errors="replace").strip() for file in files]
        for text in texts or [f"Licence: {package['license']}"]:
            holders.setdefault(text, []).append(f"{package['name']} {package['version']}")
    sys.stdout.buffer.write(b"Each crate is used unchanged, and `cargo info NAME@VERSION` fetches its source.\n\n")
    for text, names in holders.items():
        sys.stdout.buffer.write(f"==== {', '.join(names)}\n\n{text}\n\n".encode())


if __name__ == "__main__":
    main()

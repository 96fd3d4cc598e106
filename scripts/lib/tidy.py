"""Runs clang-tidy on source files: tidy.py BUILD_DIR FILE...

Most of its time goes on the standard headers, so files with the same flags are joined and checked together. A batch
that fails is halved, down to the real files, which give the report. A file that passed is not checked again until it,
a header it includes, its flags, the configuration or the tool changes.
"""
import concurrent.futures
import functools
import hashlib
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass

TOOL = "clang-tidy-19"
BATCH_SIZE = 12
PASSED = pathlib.Path(os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache")) / "coppice/tidy"
ROOT = pathlib.Path.cwd()
VERSION = subprocess.check_output([TOOL, "--version"], text=True)


@dataclass
class Source:
    path: pathlib.Path
    flags: list[str]

    @functools.cached_property
    def text(self) -> str:
        return self.path.read_text()

    @functools.cached_property
    def names(self) -> set[str]:
        """What it declares at the top level, roughly. Two files that share a name are kept apart."""
        declaration = r"^(?!namespace|template|TEST)\w[^(={\n]*?(?<![:\w])(\w+) ?(?:[(={]|: )"
        return set(re.findall(declaration, self.text, re.M))

    @functools.cached_property
    def stamp(self) -> pathlib.Path:
        seen = [self.path]
        for path in seen:
            for name in re.findall(r'^#include ["<](.+)[">]', path.read_text(), re.M):
                found = (ROOT / folder / name for folder in ["include", "src", "tests"])
                seen += [each for each in found if each.is_file() and each not in seen]
        parts = [VERSION, " ".join(self.flags).replace(str(ROOT), "")]
        parts += [path.read_text() for path in [ROOT / ".clang-tidy", *seen]]
        return PASSED / hashlib.sha256("".join(parts).encode()).hexdigest()


def read_sources(build: str, files: list[str]) -> list[Source]:
    commands = json.loads(pathlib.Path(build, "compile_commands.json").read_text())
    words = {pathlib.Path(each["file"]).resolve(): shlex.split(each["command"]) for each in commands}
    paths = [pathlib.Path(file).resolve() for file in files]
    return [Source(path, words[path][1:words[path].index("-o")]) for path in paths]


def pack(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        for batch in batches:
            if len(batch) < BATCH_SIZE and all(each.flags == source.flags and not each.names & source.names
                                               for each in batch):
                batch.append(source)
                break
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def join(batch: list[Source]) -> str:
    """Leaves out an include that an earlier file has, so that only one repeated within a file is reported."""
    lines: list[str] = []
    for source in batch:
        earlier = {line for line in lines if line.startswith("#include")}
        for line in source.text.splitlines():
            if line in earlier:
                earlier.remove(line)
            else:
                lines.append(line)
    return "\n".join(lines) + "\n"


def check(batch: list[Source]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.write(join(batch))
        joined.flush()
        file = joined.name if len(batch) > 1 else str(batch[0].path)
        result = subprocess.run([TOOL, "--quiet", "--config-file=.clang-tidy", file, "--", *batch[0].flags, "-UNDEBUG"],
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if result.returncode == 0:
        for source in batch:
            source.stamp.touch()
        return True
    if len(batch) == 1:
        print(result.stdout, end="", flush=True)
        return False
    return all([check(batch[::2]), check(batch[1::2])])


PASSED.mkdir(parents=True, exist_ok=True)
unchecked = [source for source in read_sources(sys.argv[1], sys.argv[2:]) if not source.stamp.exists()]
with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(0 if all(list(pool.map(check, pack(unchecked)))) else 1)

"""Runs clang-tidy on source files: tidy.py BUILD_DIR FILE...

Most of its time goes on the standard headers, so files with the same flags are joined and checked together. When a
batch fails, the files that it points to are checked alone, and give the report. A file that passed is not checked again
until it, a header it includes, its flags, the configuration or the tool changes.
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
BATCH_SIZE = 40
PASSED = pathlib.Path(os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache")) / "coppice/tidy"
ROOT = pathlib.Path.cwd()
VERSION = subprocess.check_output([TOOL, "--version"], text=True)


def top_level_names(text: str) -> set[str]:
    """Roughly. An alias of Column::Style may be repeated."""
    declaration = r"^(?!namespace|template|TEST|using Style )\w[^(={\n]*?(?<![:\w])(\w+) ?(?:[(={]|: )"
    return set(re.findall(declaration, text, re.M))


@functools.cache
def read(path: pathlib.Path) -> str:
    return path.read_text()


@dataclass
class Source:
    path: pathlib.Path
    flags: list[str]

    @functools.cached_property
    def files(self) -> list[pathlib.Path]:
        """Itself, and the project's headers that it includes."""
        seen = [self.path]
        for path in seen:
            for name in re.findall(r'^#include ["<](.+)[">]', read(path), re.M):
                found = (ROOT / folder / name for folder in ["include", "src", "tests"])
                seen += [each for each in found if each.is_file() and each not in seen]
        return seen

    @functools.cached_property
    def visible_names(self) -> set[str]:
        return top_level_names("".join(read(path) for path in self.files))

    @functools.cached_property
    def local_names(self) -> set[str]:
        text = read(self.path)
        return top_level_names(text[:text.rfind("\n}  // namespace\n") + 1]) | top_level_names(text) & {"main"}

    def can_join(self, other: "Source") -> bool:
        clash = self.local_names & other.visible_names or other.local_names & self.visible_names
        return self.flags == other.flags and not clash

    @functools.cached_property
    def stamp(self) -> pathlib.Path:
        parts = [VERSION, " ".join(self.flags).replace(str(ROOT), "")]
        parts += [read(path) for path in [ROOT / ".clang-tidy", *self.files]]
        return PASSED / hashlib.sha256("".join(parts).encode()).hexdigest()


def read_sources(build: str, files: list[str]) -> list[Source]:
    commands = json.loads(pathlib.Path(build, "compile_commands.json").read_text())
    words = {pathlib.Path(each["file"]).resolve(): shlex.split(each["command"]) for each in commands}
    paths = [pathlib.Path(file).resolve() for file in files]
    flags = {path: words[path][1:words[path].index("-o")] for path in paths}
    return [Source(path, [flag for flag in flags[path] if not flag.startswith("-O")]) for path in paths]


def pack(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        for batch in batches:
            if len(batch) < BATCH_SIZE and all(source.can_join(each) for each in batch):
                batch.append(source)
                break
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def join(batch: list[Source]) -> list[tuple[str, Source]]:
    """Leaves out an include that an earlier file has, so that only one repeated within a file is reported."""
    lines: list[tuple[str, Source]] = []
    for source in batch:
        earlier = {line for line, _ in lines if line.startswith("#include")}
        for line in read(source.path).splitlines():
            if line in earlier:
                earlier.remove(line)
            else:
                lines.append((line, source))
    return lines


def check(batch: list[Source]) -> bool:
    lines = join(batch)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.write("".join(line + "\n" for line, _ in lines))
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

    suspects: list[Source] = []
    for place, line in re.findall(r"^(\S+):(\d+):\d+: error:", result.stdout, re.M):
        including = (each for each in batch if pathlib.Path(place) in each.files)
        suspect = lines[int(line) - 1][1] if place == file else next(including, batch[0])
        if suspect not in suspects:
            suspects.append(suspect)
    suspects = suspects or batch[:1]
    others = [each for each in batch if each not in suspects]
    # After a finding the lint has failed whatever the others hold, and this batch has shown all of theirs.
    return all([check([each]) for each in suspects]) and (not others or check(others))


PASSED.mkdir(parents=True, exist_ok=True)
unchecked = [source for source in read_sources(sys.argv[1], sys.argv[2:]) if not source.stamp.exists()]
with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(0 if all(list(pool.map(check, pack(unchecked)))) else 1)

"""Print the table of Singular's standard libraries that the reader uses, from their sources.

    python -m scripts.hunt.singular_libraries FOLDER... > src/files/singular/meaning/libraries.txt

Give the folder LIB of each supported version. A line of the table names a library, and then the libraries that it
loads (`a.lib`) and its procedures. A procedure has a `!` if it, or one that it calls, may change the caller's state.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path

STRING_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\])*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
HEAD = re.compile(r"^[ \t]*(static\s+)?proc\s+([\w@]+)[^{;]*\{", re.MULTILINE)
# These words leave names or settings behind. They count in strings too, which may be executed.
LASTING = re.compile(
    r"\b(export|exportto|importfrom|keepring|alias|newstruct|getdump|LIB|load)\b|\b(degBound|multBound|noether)\s*=[^=]"
)


def blanked(text: str, *, strings: bool) -> str:
    """The text at the same positions, without its comments, and with `strings` without those too."""

    def blank(match: re.Match[str]) -> str:
        return match[0] if match[0][0] == '"' and not strings else " " * len(match[0])

    return STRING_OR_COMMENT.sub(blank, text)


def procedures(text: str) -> list[tuple[str, bool, str]]:
    """The name of each procedure, whether it is static, and its body."""
    code, with_strings, found, end = blanked(text, strings=True), blanked(text, strings=False), [], 0
    while head := HEAD.search(code, end):
        depth, end = 1, len(code)
        for brace in re.compile(r"[{}]").finditer(code, head.end()):
            depth += 1 if brace[0] == "{" else -1
            if depth == 0:
                end = brace.end()
                break
        found.append((head[2], bool(head[1]), with_strings[head.end() : end]))
    return found


def main(folders: list[str]) -> None:
    loads: dict[str, set[str]] = defaultdict(set)
    public: dict[str, set[str]] = defaultdict(set)
    bodies: dict[tuple[str, str], str] = defaultdict(str)
    for path in (path for folder in folders for path in Path(folder).glob("*.lib")):
        text = path.read_text(errors="replace")
        loads[path.name] |= set(re.findall(r'^\s*LIB\s*\(?\s*"(\w+\.lib)"', blanked(text, strings=False), re.MULTILINE))
        for name, is_static, body in procedures(text):
            bodies[path.name, name] += body
            if not is_static:
                public[path.name].add(name)
    homes: dict[str, set[str]] = defaultdict(set)
    for library, names in public.items():
        for name in names:
            homes[name].add(library)
    calls = {
        (library, name): {
            (home, word)
            for word in re.findall(r"([\w@]+)\s*\(", body)
            for home in ({library} if (library, word) in bodies else homes.get(word, set()))
        }
        for (library, name), body in bodies.items()
    }
    lasting = {key for key, body in bodies.items() if LASTING.search(body)}
    while more := {key for key, called in calls.items() if key not in lasting and called & lasting}:
        lasting |= more
    for library in sorted(loads):
        marked = [name + "!" * ((library, name) in lasting) for name in sorted(public[library])]
        print(library, *sorted(loads[library]), *marked)


if __name__ == "__main__":
    main(sys.argv[1:])

"""Builds the searchable site in build/site. Any warning, such as a broken link, fails it.

The pages stay plain Markdown. So the menu, and a page for each public name and command, are added
to a copy of them.
"""

import inspect
import shutil
import sys
from pathlib import Path

import typer.main
from sphinx.cmd.build import build_main

import maxgrowth as mg
from maxgrowth._cli.commands import app

ROOT = Path(__file__).resolve().parents[1]
SOURCE, SITE = ROOT / "build" / "site-source", ROOT / "build" / "site"
# The pages link to files in these.
LINKED = ("cpp/examples", "cpp/include", "plugins", "CITATION.cff", "LICENSE")
MENU = {
    "For researchers": "tutorial own-laws finite-graphs studies constants series sparse-graphs "
    "open-problems methods",
    "For planners": "schedules plan-files risks",
    "Reference": "api ../reference/index ../commands/index glossary",
    "About": "audit performance release-notes architecture ../CONTRIBUTING",
}


def write(name: str, text: str) -> None:
    (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
    (SOURCE / name).write_text(text)


def toctree(pages: list[str], option: str) -> str:
    return "\n".join(["\n```{toctree}", option, *pages, "```\n"])


def copy_pages() -> None:
    for name in LINKED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, SOURCE / name)
    shutil.copytree(ROOT / "docs", SOURCE / "docs")
    for page in (ROOT / "CONTRIBUTING.md", *(ROOT / "docs").glob("*.md")):
        write(str(page.relative_to(ROOT)), page.read_text().replace("README.md", "index.md"))
    menu = (
        toctree([f"docs/{page}" for page in pages.split()], f":hidden:\n:caption: {caption}")
        for caption, pages in MENU.items()
    )
    write("index.md", (ROOT / "README.md").read_text() + "".join(menu))


def write_index(folder: str, title: str, summaries: dict[str, str]) -> None:
    rows = (f"| [`{name}`]({page_of(name)}.md) | {text} |\n" for name, text in summaries.items())
    table = f"| name | what it is |\n| --- | --- |\n{''.join(rows)}"
    write(
        f"{folder}/index.md",
        f"# {title}\n\n{table}{toctree(list(map(page_of, summaries)), ':hidden:')}",
    )


def page_of(name: str) -> str:
    """`Schedule` and `schedule` need two files, also where case does not tell files apart."""
    return name + "-class" * name[0].isupper()


def summary_of(value: object) -> str:
    first = (inspect.getdoc(value) or "").partition("\n\n")[0]
    return " ".join(first.split()).replace("|", r"\|").replace("*", r"\*")


def write_reference() -> None:
    public = {name: getattr(mg, name) for name in mg.__all__}
    public |= {f"plot.{name}": getattr(mg.plot, name) for name in mg.plot.__all__}
    public = {
        name: public[name] for name in sorted(public, key=str.casefold) if callable(public[name])
    }
    for name, value in public.items():
        kind = "autoclass" if inspect.isclass(value) else "autofunction"
        members = "   :members:\n   :undoc-members:\n" * inspect.isclass(value)
        members += "   :inherited-members:\n" * (value is mg.Schedule)
        body = f"```{{eval-rst}}\n.. {kind}:: maxgrowth.{name}\n{members}```\n"
        write(f"reference/{page_of(name)}.md", f"# {name}\n\n{body}")
    summaries = {name: summary_of(value) for name, value in public.items()}
    write_index("reference", "Functions and classes", summaries)


def write_commands() -> None:
    group = typer.main.get_command(app)
    parent = group.make_context("maxgrowth", [], resilient_parsing=True)
    for name, command in group.commands.items():
        context = command.make_context(name, [], parent=parent, resilient_parsing=True)
        write(f"commands/{name}.md", f"# maxgrowth {name}\n\n```text\n{context.get_help()}\n```\n")
    summaries = {
        each.callback.__name__: summary_of(each.callback) for each in app.registered_commands
    }
    write_index("commands", "Commands", summaries)


if __name__ == "__main__":
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    SOURCE.mkdir(parents=True)
    copy_pages()
    write_reference()
    write_commands()
    options = ["--fail-on-warning", "--quiet", "--conf-dir", str(ROOT / "docs")]
    sys.exit(
        build_main([*options, "--doctree-dir", str(SOURCE / ".trees"), str(SOURCE), str(SITE)])
    )

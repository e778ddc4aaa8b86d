"""Where results go: Markdown under benchmarks/out/, and on request the READMEs."""

import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

import click

HERE = Path(__file__).parent
OUT = HERE / "out"

updates_docs = click.option(
    "--update-docs",
    is_flag=True,
    help="Also rewrite the results that the READMEs show.",
)


def markdown_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1
) -> str:
    rule = ["---" if index < text_columns else "--:" for index in range(len(headings))]
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, rule, *rows])


def out_file(name: str) -> Path:
    OUT.mkdir(exist_ok=True)
    return OUT / name


def publish(name: str, sections: Mapping[str, str]) -> None:
    report = "\n".join(f"## {title}\n\n{text}\n" for title, text in sections.items())
    out_file(f"{name}.md").write_text(report, encoding="utf-8")
    click.echo(report)


def update_pages(sections: Mapping[str, str]) -> None:
    """Each section replaces what lies between `<!-- results: TITLE -->` and `<!-- end -->`."""

    def rewritten(region: re.Match[str]) -> str:
        text = sections.get(region[2])
        return f"{region[1]}\n{text}\n\n{region[3]}" if text else region[0]

    pattern = re.compile(r"(<!-- results: ([^\n]+) -->\n).*?(<!-- end -->)", re.DOTALL)
    for page in HERE.rglob("README.md"):
        page.write_text(pattern.sub(rewritten, page.read_text("utf-8")), "utf-8")
        for picture in page.parent.glob("*.png"):
            if (OUT / picture.name).exists():
                shutil.copy(OUT / picture.name, picture)

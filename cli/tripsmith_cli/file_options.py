"""The flags that settle what a file of places leaves open."""

import click

from tripsmith.files.source import DECIMAL_MARKS

encoding_option = click.option(
    "--encoding", metavar="NAME", help="The code page, such as windows-1250."
)
decimal_option = click.option(
    "--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="Settles 15.000 or 1,234."
)
sheet_option = click.option("--sheet", metavar="NAME", help="The workbook's sheet of places.")
skip_invalid_option = click.option(
    "--skip-invalid", is_flag=True, help="Leave a file's bad cells blank and its bad rows out."
)

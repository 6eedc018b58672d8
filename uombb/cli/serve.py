"""`uombb serve`."""

from typing import Any

import click

from uombb.cli import _revision


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), default=8282, metavar="N", help="8282 by default; 0 for any.")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Listen here, not only on this computer.")
@click.option("--allow-host", "allow_hosts", multiple=True, metavar="NAME", help="Another name that the page goes by.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Files at a time. By default, one for each core.")
@click.option("--open", "launch", is_flag=True, help="Open the page in a browser.")
@_revision.supplied
def command(launch: bool, **options: Any) -> None:
    """Run the page for downloading and verifying workbooks."""
    from uombb.web.server import serve

    serve(ready=click.launch if launch else None, **options)

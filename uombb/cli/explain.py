"""`uombb explain`."""

import textwrap

import click


@click.command("explain")
@click.argument("code", required=False)
def command(code: str | None) -> None:
    """Say what a finding's CODE means and what to do.

    Without a CODE, it lists them all.
    """
    from uombb.verification.codes import all_codes, explain

    if code is not None:
        click.echo("\n".join(textwrap.fill(line, 79) for line in str(explain(code)).splitlines()))
        return
    family = None
    for each in all_codes().values():
        if each.family != family:
            click.echo(f"\n{each.family}" if family else each.family)
            family = each.family
        click.echo(f"  {each.code}  {each.severity:<7}  {each.name}")

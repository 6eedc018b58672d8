"""The figures of the example `ospar-mussel`, from the guidelines' equations as printed, in 40-digit arithmetic.

It uses nothing of uombb's but the example's data. To print them: python -m tests.workbooks.ospar.example
"""

import json
from decimal import Decimal, localcontext
from importlib.resources import files


def root_mean(squares, less=0):
    squares = list(squares)
    return (sum(squares) / (len(squares) - less)).sqrt()


def derived():
    """Each figure by its equation's number. v is in per cent; d and U are in µg/kg."""
    text = (files("uombb.workbooks.ospar") / "examples" / "ospar-mussel.json").read_text(encoding="utf-8")
    data = json.loads(text, parse_float=Decimal, parse_int=Decimal)["data"]
    lod, certified = data["method"]["lod"], data["control"]["certified"]
    control, blanks, pairs = data["control"]["results"], data["low_control"]["results"], data["duplicates"]["pairs"]
    crm = [(row["result"], row["certified"]) for row in data["crm"]["results"]]
    pt = [(row["result"], row["reference"]) for row in data["pt"]["results"]]
    high_pairs, high_crm = [p for p in pairs if sum(p) / 2 > 3 * lod], [p for p in crm if p[1] > 3 * lod]
    with localcontext() as context:
        context.prec = 40
        mean, blank = sum(control) / len(control), sum(blanks) / len(blanks)
        eq = {
            "1a": 100 * root_mean((x - certified) ** 2 for x in control) / certified,
            "1b": 100 * root_mean(((x - mean) ** 2 for x in control), less=1) / mean,
            "2": 100 * root_mean(2 * ((a - b) / (a + b)) ** 2 for a, b in high_pairs),
            "3": 100 * root_mean(((x - c) / c) ** 2 for x, c in high_crm),
            "4": 100 * root_mean(((x - c) / c) ** 2 for x, c in pt),
            "7": lod / 3,
            "8a": root_mean((x - Decimal("0.05")) ** 2 for x in blanks),  # As if the blanks were certified at 0.05.
            "8b": root_mean(((x - blank) ** 2 for x in blanks), less=1),
            "9": root_mean((x - c) ** 2 for x, c in crm if c < 2 * lod),
            "10": root_mean((a - b) ** 2 / 2 for a, b in pairs if (a + b) / 2 < 2 * lod),
        }
        counts = {"1a": len(control), "2": len(high_pairs), "3": len(high_crm), "4": len(pt)}
        eq["5"] = (sum(n * eq[name] ** 2 for name, n in counts.items()) / sum(counts.values())).sqrt()
        eq["6"] = root_mean(eq[name] ** 2 for name in counts)
        eq["11"] = root_mean(eq[name] ** 2 for name in ("7", "8b", "9", "10"))

        def expanded(concentration, d):
            return 2 * (d**2 + (eq["6"] / 100 * concentration) ** 2).sqrt()

        eq["13"] = expanded(10 * lod, eq["11"])
        for row in data["samples"]["results"]:
            eq[row["sample"]] = row.get("factor", 1) * expanded(row["result"], row.get("raised_d", eq["11"]))
    return eq


if __name__ == "__main__":
    for name, value in derived().items():
        print(f"{name:>3} {value}")

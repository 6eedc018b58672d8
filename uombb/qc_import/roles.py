"""The roles that a column can have."""

ROLES = {
    "date": "the day of the analysis",
    "time": "its time, which orders one day's results",
    "determinand": "what was measured",
    "result": "the result",
    "units": "its units",
    "qualifier": "a sign such as < that belongs before the result",
    "detected": "a flag that says no where the result is a limit",
    "type": "the type of QC",
    "material": "the control's level or name, or the CRM's",
    "lot": "the lot of the control or CRM",
    "fraction": "total or dissolved",
    "reference": "the nominal, certified or assigned value",
    "sample": "the sample, which pairs duplicates and spikes, or the PT round",
    "parent": "the sample that a duplicate or a spike was made from",
    "injection": "the injection's number, where each repeats its sample's result",
    "batch": "the batch",
    "analyst": "the analyst",
    "instrument": "the instrument",
    "excluded": "a reason for leaving the result out, or a flag that rejects it",
    "accepted": "a flag that says no where the result is rejected",
    "duplicate": "a second result on the same sample",
    "replicate_3": "a third",
    "replicate_4": "a fourth",
    "replicate_5": "a fifth",
    "unspiked": "the result before spiking",
    "added": "the concentration added",
    "recovery": "a spike's recovery, in per cent",
    "half_width": "the ± on a CRM's certificate",
    "divisor": "the certificate's coverage factor",
    "sr_pct": "a PT round's reproducibility, in per cent",
    "participants": "its number of laboratories",
    "consensus": "its kind of assigned value: robust, median or mean",
    "u_assigned": "the standard uncertainty of its assigned value",
}
REPLICATES = ("duplicate", "replicate_3", "replicate_4", "replicate_5")
AMOUNTS = ("reference", *REPLICATES, "unspiked", "added", "half_width", "u_assigned")
"""Numbers in the result's units."""
FIGURES = ("recovery", "divisor", "sr_pct", "participants")

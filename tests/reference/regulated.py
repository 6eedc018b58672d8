"""The regulatory figures, apart from the package's table: SI 2016/614 as amended, and Directive (EU) 2020/2184."""

from typing import NamedTuple


class Regulated(NamedTuple):
    """A value is the PCV or SCV, and a target is U in per cent. `level` is the level of interest, if not the value."""

    unit: str
    england_value: float | None
    england_target: float | None
    eu_value: float | None
    eu_target: float | None
    level: float | None = None


PH = "Hydrogen ion (pH)"
"""Its range is 6.5 to 9.5, and its target is in pH units."""

REGULATED = {
    "Acrylamide": Regulated("µg/l", 0.1, None, 0.1, 30),
    "Aluminium": Regulated("µg/l", 200, 25, 200, 25),
    "Ammonium": Regulated("mg NH4/l", 0.5, 40, 0.5, 40),
    "Antimony": Regulated("µg/l", 5, 40, 10, 40),
    "Arsenic": Regulated("µg/l", 10, 30, 10, 30),
    "Benzene": Regulated("µg/l", 1, 40, 1, 40),
    "Benzo(a)pyrene": Regulated("µg/l", 0.01, 50, 0.01, 50),
    "Bisphenol A": Regulated("µg/l", None, None, 2.5, 50),
    "Boron": Regulated("mg/l", 1, 25, 1.5, 25),
    "Bromate": Regulated("µg BrO3/l", 10, 40, 10, 40),
    "Cadmium": Regulated("µg/l", 5, 25, 5, 25),
    "Chlorate": Regulated("mg/l", None, None, 0.25, 40),
    "Chloride": Regulated("mg/l", 250, 15, 250, 15),
    "Chlorite": Regulated("mg/l", None, None, 0.25, 40),
    "Chromium": Regulated("µg/l", 50, 30, 50, 30),
    "Colour": Regulated("mg/l Pt/Co", 20, 20, None, None),
    "Conductivity": Regulated("µS/cm at 20 °C", 2500, 20, 2500, None),
    "Copper": Regulated("mg/l", 2, 25, 2, 25),
    "Cyanide": Regulated("µg CN/l", 50, 30, 50, 30),
    "1,2-dichloroethane": Regulated("µg/l", 3, 40, 3, 40),
    "Epichlorohydrin": Regulated("µg/l", 0.1, None, 0.1, 30),
    "Fluoride": Regulated("mg/l", 1.5, 20, 1.5, 20),
    "Haloacetic acids (sum of 5)": Regulated("µg/l", None, None, 60, 50),
    PH: Regulated("pH units", None, 0.2, None, 0.2),
    "Iron": Regulated("µg/l", 200, 30, 200, 30),
    "Lead": Regulated("µg/l", 10, 25, 10, 30),
    "Manganese": Regulated("µg/l", 50, 30, 50, 30),
    "Mercury": Regulated("µg/l", 1, 30, 1, 30),
    "Microcystin-LR": Regulated("µg/l", None, None, 1, 30),
    "Nickel": Regulated("µg/l", 20, 25, 20, 25),
    "Nitrate": Regulated("mg NO3/l", 50, 15, 50, 15),
    "Nitrite (tap)": Regulated("mg NO2/l", 0.5, 20, 0.5, 20),
    "Nitrite (treatment works)": Regulated("mg NO2/l", 0.1, 20, 0.1, 20),
    "Oxidisability": Regulated("mg O2/l", None, 50, 5, 50),
    "Aldrin, dieldrin, heptachlor, heptachlor epoxide (each)": Regulated("µg/l", 0.03, 30, 0.03, 30),
    "Other pesticides (each)": Regulated("µg/l", 0.1, 30, 0.1, 30),
    "Pesticides: total": Regulated("µg/l", 0.5, None, 0.5, None),
    "PFAS total": Regulated("µg/l", None, None, 0.5, 50),
    "Sum of PFAS (20)": Regulated("µg/l", None, None, 0.1, 50),
    "PAH (sum of 4)": Regulated("µg/l", 0.1, 50, 0.1, 40, level=0.025),
    "Selenium": Regulated("µg/l", 10, 40, 20, 40),
    "Sodium": Regulated("mg/l", 200, 15, 200, 15),
    "Sulphate": Regulated("mg SO4/l", 250, 15, 250, 15),
    "Tetrachloroethene": Regulated("µg/l", 10, 30, 10, 40, level=5),
    "Trichloroethene": Regulated("µg/l", 10, 40, 10, 40, level=5),
    "Tetrachloromethane": Regulated("µg/l", 3, 30, None, None),
    "Trihalomethanes (sum of 4)": Regulated("µg/l", 100, 40, 100, 40, level=25),
    "Total organic carbon": Regulated("mg C/l", None, 30, None, 30, level=3),
    "Turbidity (tap)": Regulated("NTU", 4, 30, None, 30, level=1),
    "Turbidity (treatment works)": Regulated("NTU", 1, 30, None, None),
    "Uranium": Regulated("µg/l", None, None, 30, 30),
    "Vinyl chloride": Regulated("µg/l", 0.5, None, 0.5, 50),
}

"""A table's year, unit and currency, as far as its title and its file's name tell them."""

import re
from pathlib import PurePosixPath

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
YEAR = r"(?:19[5-9]|20[0-9])[0-9]"
ANOTHER_YEAR = re.compile(
    rf"(?<![a-z])(?:{MONTH}|constant|edition|release|version)[ ,]*{YEAR}"
    rf"|{YEAR}[ _-]?(?:prices|edition|ed\b|release)|{YEAR}-{YEAR}|{YEAR}-\d\d-\d\d",
    re.I,
)
"""The year of a release or of constant prices, a span of years, or a date."""
CURRENCIES = {
    "USD": r"\busd\b|us\s?\$|\bu\.?s\.? dollars?\b",
    "EUR": r"\beur\b|\beuros?\b|€",
    "GBP": r"\bgbp\b|£",
    "JPY": r"\bjpy\b|\byen\b",
    "CNY": r"\bcny\b|\brmb\b|\byuan\b",
}
SCALES = {
    "thousand": r"\bthousands?\b|'000",
    "million": r"\bmill(?:ions?)?\b|\bmio\b|\bm\.(?=eur|usd)",
    "billion": r"\bbillions?\b|\bbn\b",
}


def year_in_title(title: str) -> int | None:
    """The one year that a title names.

    >>> year_in_title("Table for 2019 at constant 2010 prices, November 2022")
    2019
    """
    years = set(re.findall(rf"(?<![0-9A-Za-z]){YEAR}(?![0-9A-Za-z])", ANOTHER_YEAR.sub("", title)))
    return int(years.pop()) if len(years) == 1 else None


def year_in_name(name: str) -> int | None:
    """The year in a file's name, or else in its folder's.

    >>> [year_in_name(n) for n in ("ICIO2018_2010.CSV", "wiot09_row_sep12.xlsx", "IOT_1995/Z.txt")]
    [2010, 2009, 1995]
    """
    for part in reversed(PurePosixPath(name).parts):
        if wiod := re.search(rf"wiot({YEAR}|[0-9]{{2}})", part, re.I):
            year = int(wiod[1])
            return year if year > 99 else year + (1900 if year >= 50 else 2000)
        if found := year_in_title(part):
            return found
    return None


def currency_in(text: str) -> str:
    return _only(CURRENCIES, text)


def unit_in(title: str) -> str:
    """The unit that a title states, if it gives both a currency and a scale.

    >>> unit_in("(millions of US$)"), unit_in("M.EUR"), unit_in("Trade of a million firms")
    ('USD million', 'EUR million', '')
    """
    currency, scale = currency_in(title), _only(SCALES, title)
    return f"{currency} {scale}" if currency and scale else ""


def _only(patterns: dict[str, str], text: str) -> str:
    spaced = text.replace("_", " ")
    found = [word for word, pattern in patterns.items() if re.search(pattern, spaced, re.I)]
    return found[0] if len(found) == 1 else ""

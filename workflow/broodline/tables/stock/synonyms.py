"""What the field calls the columns of a fish table."""

import re
import unicodedata
from functools import lru_cache

# Our name, then the headers that mean it. They are matched by `plain`, so "Total_Escapement" and
# "NUMBER_OF_SPAWNERS" need no entry. For `pop`, an earlier header is preferred to a later one.
SYNONYMS = {
    "pop": "population, population name, pop name, stock, stock name, production stock name, "
    "common population name, common pop name, cu name, conservation unit, river, river name, stream, stream "
    "name, system",
    "year": "yr, return year, return yr, ret yr, run year, run yr, calendar year, spawn year, spawning year, "
    "escapement year, год, 年, 年度, 年份, 연도",
    "brood_year": "brood yr, brood, byr, by, b year",
    "S_obs": "s, spawner, spawners, spawn, spwn, spawner abundance, spawning escapement, escapement, esc, "
    "tsaij, escape, brood spawners, brood year spawners, brood yr spawners, brood escapement",
    "catch": "harvest, harv, hvst, harvested, catches, landings",
    "F_rate": "harvest rate, exploitation rate, exploitation, expl rate, catch rate, er, hr",
    "run": "run size, return, returns, run abundance",
    "recruits": "recruit, recruitment, rec, recs, r, brood return, brood returns, brood year return",
    "B_take_obs": "broodstock, broodstock take, brood take, broodstock removed",
    "p_HOS": "hatchery fraction, frac hatchery, fraction hatchery, frac hatch, prop hatchery, "
    "proportion hatchery, hatchery proportion, hatchery prop, hatchery frac, hatchery share, p hatchery",
    "p_wild": "wild fraction, frac wild, fraction wild, prop wild, proportion wild, wild proportion, "
    "wild prop, wild frac, wild share, natural fraction, frac natural, prop natural, p nos",
    "S_wild": "nosaij, nosa, nos",
    "n_eff": "efn, ess, eff n, effective n, effective sample size, age sample size, n aged, fish aged",
    "age": "age class, age group",
    "freshwater_age": "fw age",
    "ocean_age": "o age, sw age, saltwater age, marine age, sea age",
    "n_age_obs": "count, fish",
}
CV_OF = {"S_obs": "cv_S", "catch": "cv_catch", "run": "cv_run"}
CV_LETTERS = {"e": "S_obs", "h": "catch", "c": "catch", "n": "run"}
FILLERS = {"total", "tot", "number", "num", "no", "of", "est", "estimate", "estimated", "obs", "observed"}
PERCENT = {"percent", "percentage", "pct", "perc"}
PERCENT_OF = {"wild": "p_wild", "natural": "p_wild", "hatchery": "p_HOS", "harvest": "F_rate"}

# What an unused column may hold, by the words of its header.
TELLTALES = {
    "harvest": r"catch|caught|harv|exploit|landing|landed|fisher|sport|commerc|subsist|troll|gill ?net|seine"
    r"|brood ?stock|removal|mortalit|\b(take|kill|er|hr|u|h|c|f|f rate|h ?(below|above))\b"
    r"|вылов|улов|漁獲|捕",
    "origin": r"hatch|wild|origin|natural|clip|marked|\b(p ?[hn]os|[hn]o[rs]|n [wh])\b",
    "ages": r"\b(n ?)?age(?!n)|\bjack|kelt|repeat|maiden|^[a-z]? ?\d{1,2}( \d)?$|возраст|年齢",
    "run size": r"return|recruit|\b(run|runsize|rec|r)\b|^n$|подход|возврат|来遊",
}
NOT_DATA = r"\b(timing|type|method|name|code|id|notes?|comments?|source|quality|cv|se|sd|date|smolts?|fry)\b"
STEMS = {"S_obs": r"spawn|spwn|escap|\b(esc|tsaej)\b", "recruits": r"recruit", "catch": r"catch|harv"}
ORIGINS = {"S_wild": r"wild|natural|\bnor\b|unmarked", "S_hatchery": r"hatch|\bhor\b|\bmarked"}
OTHER_MEASURES = (
    r"female|\bmale|jack|goal|target|forecast|lower|upper|lwr|upr|\b(ci|lcl|ucl|min|max|per|rate|ratio|log|ln|"
    r"year|yr|age|percent|pct|prop\w*|frac\w*|share|flag|var\w*|error|thousands?|millions?|k|0+s?|area|habitat|temp\w*|flow|days?|length|weight|success)\b"
)


def words(header: str) -> list[str]:
    text = unicodedata.normalize("NFKC", header).replace("%", " percent ")
    text = re.sub(r"[(\[] ?(fish|n|#|no\.?|numbers?|count|adults) ?[)\]]", " ", text, flags=re.IGNORECASE)
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold())


def plain(header: str) -> str:
    """A header without its case, punctuation and filler words."""
    return "".join(word for word in words(header) if word not in FILLERS)


_MEANINGS = {
    plain(other): name for name, others in SYNONYMS.items() for other in [name, *others.split(", ")]
} | {plain("n_age_obs"): ""}


@lru_cache(maxsize=4096)
def meaning(header: str) -> str:
    """Our name for a header of the field, or nothing."""
    parts = words(header)
    if "cv" in parts and (rest := " ".join(word for word in parts if word != "cv")):
        return CV_OF.get(CV_LETTERS.get(rest) or meaning(rest), "")
    if PERCENT & set(parts):
        rest = " ".join(word for word in parts if word not in PERCENT)
        name = PERCENT_OF.get(plain(rest)) or meaning(rest)
        return name if name in PERCENT_OF.values() else ""
    return _MEANINGS.get(plain(header)) or _MEANINGS.get(plain(header.casefold()), "")


def is_other_measure(header: str) -> bool:
    """Whether a word of it shows that a column is no plain number of adult fish."""
    return bool(re.search(f"{NOT_DATA}|{OTHER_MEASURES}", " ".join(words(header))))


def hint(header: str) -> str:
    """Our name for a header that only holds a telling word."""
    text = " ".join(words(header))
    if is_other_measure(header):
        return ""
    found = [name for name, stem in STEMS.items() if re.search(stem, text)]
    if found == ["S_obs"]:
        origins = [name for name, stem in ORIGINS.items() if re.search(stem, text)]
        return "" if len(origins) > 1 else next(iter(origins), "S_obs")
    return found[0] if len(found) == 1 else ""


def is_percent(header: str) -> bool:
    return bool(PERCENT & set(words(header)))


def preference(header: str) -> int:
    return list(_MEANINGS).index(plain(header)) if plain(header) in _MEANINGS else len(_MEANINGS)


def may_hold(header: str) -> str:
    """Which of harvest, origin, run size and ages a column may hold, if any."""
    text = " ".join(words(header))
    known = {"catch": "harvest", "F_rate": "harvest", "p_HOS": "origin", "p_wild": "origin", "year": ""}
    if meaning(header) in known:
        return known[meaning(header)]
    if re.match(r"\s*\d{1,2}([.,_]\d|\s*$)", header):  # an age that a spreadsheet has reformatted
        return "ages"
    if re.search(NOT_DATA, text) and meaning(header) != "recruits":
        return ""
    return next((what for what, pattern in TELLTALES.items() if re.search(pattern, text)), "")

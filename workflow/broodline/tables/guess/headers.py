"""What the field calls the columns of a fish table."""

import re
import unicodedata
from functools import lru_cache

# Our name, then the headers that mean it. They are matched by `plain`, so "Total_Escapement" and
# "NUMBER_OF_SPAWNERS" need no entry. For `pop`, an earlier header is preferred to a later one.
SYNONYMS = {
    "pop": "population, population name, pop name, stock, stock name, production stock name, "
    "common population name, common pop name, cu name, conservation unit, river, river name, stream, stream "
    "name, system, watershed, tributary, creek",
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
FILLERS = {
    "total",
    "tot",
    "number",
    "num",
    "no",
    "of",
    "est",
    "estimate",
    "estimated",
    "obs",
    "observed",
    "all",
}
PERCENT = {"percent", "percentage", "pct", "perc"}
PERCENT_OF = {"wild": "p_wild", "natural": "p_wild", "hatchery": "p_HOS", "harvest": "F_rate"}

# What an unused column may hold, by the words of its header.
TELLTALES = {
    "harvest": r"catch|caught|harv|exploit|landing|landed|fisher|sport|commerc|subsist|troll|seine"
    r"|\b(gill ?)?net\b"
    r"|brood ?stock|removal|mortalit|\b(take|kill|er|hr|u|h|c|f|f rate|h ?(below|above))\b"
    r"|вылов|улов|漁獲|捕",
    "origin": r"hatch|wild|origin|natural|clip|marked|\b(p ?[hn]os|[hn]o[rs]|n [wh])\b",
    "ages": r"\b(n ?)?age(?!n)|\bjack|\bold(s|er)?\b|kelt|repeat|maiden|^[a-z]? ?\d{1,2}( \d)?$|возраст|年齢",
    "run size": r"return|recruit|\b(run|runsize|rec|r)\b|^n$|подход|возврат|来遊",
}
STEMS = {"S_obs": r"spawn|spwn|escap|\b(esc|tsaej)\b", "recruits": r"recruit", "catch": r"catch|harv"}
ORIGINS = {
    "S_wild": r"wild|natural|\b(nor|nat|w)\b|unmarked",
    "S_hatchery": r"hatch|\b(hor|hat|h)\b|\bmarked",
}
LETTERS = {"s": "S_obs", "r": "recruits"}  # beside a word such as "median"
STATISTICS = {"med", "median", "mean", "p50"}
PLACES = r"creek|river|stream|lake|fork|brook|slough|\b(cr|ck)\b"
NOT_HARVEST = r"jack|male|adult|hatch|wild|natural|origin|stray|spawn|esc|weir|above|below|upper|lower"
# A word of the first kind shows that a column holds no fish. One of the second does unless another says fish.
NOT_FISH = (
    r"\b(timing|code|id|notes?|comments?|quality|cv|se|sd|std|var|variance|error|date|smolts?|fry|parr|eggs?|"
    r"juveniles?|release[ds]?|goal|target|forecast|lwr\w*|upr\w*|[lu]?c[il]\d*|per|ratio|log|ln|lnrs|rps|flag|effort|"
    r"cpue|length|weight|fecundity|survival|success|exclude)\b|^r s$"
)
SELDOM_FISH = (
    r"\b(type|method|name|source|area(?! ?\d)|habitat|temp\w*|flows?|discharge|days?|lat\w*|lon|long\w*|"
    r"sst\w*|"
    r"pdo|npgo|oni|enso|precip\w*|rain\w*|snow\w*|percent|pct|prop\w*|frac\w*|share|year|yr|month|week)\b"
)
# The column holds fish, or a share of them, but not all those that its other words name.
QUALIFIED = r"male|jack|\b(lower|upper|min|max|rate|age|year|yr|percent|pct|prop\w*|frac\w*|share)\b"
UNITS = {1000: r"thousand|\b(x ?)?1? ?000 ?s?\b|\bk\b", 1_000_000: r"million"}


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


@lru_cache(maxsize=65536)
def says(pattern: str, header: str) -> bool:
    return bool(re.search(pattern, " ".join(words(header))))


def is_other_measure(header: str) -> bool:
    """Whether its words show that a column holds something other than adult fish."""
    fishy = "|".join([*TELLTALES.values(), *STEMS.values(), PLACES])
    return says(NOT_FISH, header) or (says(SELDOM_FISH, header) and not says(fishy, header))


@lru_cache(maxsize=4096)
def hint(header: str) -> str:
    """Our name for a header that only holds a telling word."""
    if is_other_measure(header) or says(QUALIFIED, header):
        return ""
    found = [name for name, stem in STEMS.items() if says(stem, header)]
    if found == ["S_obs"]:
        origins = [name for name, stem in ORIGINS.items() if says(stem, header)]
        return "" if len(origins) > 1 else next(iter(origins), "S_obs")
    if not found and STATISTICS & set(words(header)):
        return LETTERS.get("".join(word for word in words(header) if word not in STATISTICS), "")
    return found[0] if len(found) == 1 else ""


def unit_in(text: str) -> int:
    """How many fish a value of 1 is, by the words of a header or a title."""
    return next((size for size, pattern in UNITS.items() if says(pattern, text)), 1)


def preference(header: str) -> int:
    return list(_MEANINGS).index(plain(header)) if plain(header) in _MEANINGS else len(_MEANINGS)


@lru_cache(maxsize=4096)
def may_hold(header: str) -> str:
    """Which of harvest, origin, run size and ages a column may hold, if any."""
    header = re.sub(r"\(column \w+\)$", "", header)
    known = {"catch": "harvest", "F_rate": "harvest", "year": "", "S_obs": ""}
    known |= dict.fromkeys(("p_HOS", "p_wild", *ORIGINS), "origin")
    if (name := meaning(header) or hint(header)) in known:
        return known[name]
    if re.match(r"\s*\d{1,2}([.,_]\d|\s*$)", header):  # an age that a spreadsheet has reformatted
        return "ages"
    if says(NOT_FISH, header):
        return ""
    return next((what for what, pattern in TELLTALES.items() if says(pattern, header)), "")

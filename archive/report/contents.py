"""The order of the page: subject by subject, then what joins subjects or sources, then methods."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from archive.layout.blocks import Section
from archive.layout.design_basis import Subject, subject_of
from archive.products import all_products
from archive.report import provenance, record
from archive.store.queries.levels import months_held
from archive.store.queries.results import Results


@dataclass(frozen=True)
class Part:
    """A numbered chapter: a subject with its sections, or one section under its own title."""

    title: str
    source: str
    sections: list[Section]


def sources_by_subject(sources: list[Results]) -> dict[Subject, Results]:
    """Which source tells of each subject that is held: the first, or else the longest."""
    months = [months_held(results) for results in sources]
    tellers = {}
    for subject in Subject:
        lengths = [
            max((n for key, n in held.items() if subject_of(key.variable) == subject), default=0)
            for held in months
        ]
        if any(lengths):
            tellers[subject] = sources[0 if lengths[0] else lengths.index(max(lengths))]
    return tellers


def parts(chosen: Results, everyone: list[Results], tellers: dict[Subject, Results]) -> list[Part]:
    own = chosen.source.name
    sources = {results.source.name: results for results in (chosen, *tellers.values())}
    made = {name: list(_sections(results, everyone)) for name, results in sources.items()}
    subjects = []
    for subject, results in tellers.items():
        name = results.source.name
        about = (each for each in made[name] if _subject(each) == subject)
        subjects.append(
            Part(subject.value, name, _merged([record.section(results, subject), *about]))
        )
    rest = [each for each in made[own] if _subject(each) not in tellers]
    if len(subjects) == 1 and subjects[0].source == own:
        rest = subjects.pop().sections + rest
    rest.append(provenance.section(chosen, list(sources.values())))
    return subjects + [Part(section.title, own, [section]) for section in _merged(rest)]


def _sections(results: Results, everyone: list[Results]) -> Iterator[Section]:
    for product in sorted(all_products(), key=lambda product: product.chapter):
        if sections := product.part("report", "sections"):
            yield from sections(results, everyone)


def _subject(section: Section) -> Subject | None:
    return subject_of(section.variable) if section.variable else None


def _merged(sections: Iterable[Section]) -> list[Section]:
    """Those of one title become one, and those with nothing to show go."""
    by_title: dict[str, Section] = {}
    for section in (each for each in sections if each.topics):
        first = by_title.get(section.title, replace(section, topics=[]))
        by_title[section.title] = replace(first, topics=first.topics + section.topics)
    return list(by_title.values())

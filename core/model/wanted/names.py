"""What people call a visit. Its id is for files."""

from core.model.wanted.visit import Visit


def name_of(visit: Visit) -> str:
    """Where its site and its day are shown beside it."""
    return visit.type or (visit.series if visit.slot else visit.id)


def full_name_of(visit: Visit) -> str:
    """Where it stands alone, as in a sentence."""
    return f"{visit.type} at {visit.site}" if visit.type else visit.id

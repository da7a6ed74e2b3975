"""The routes for programs."""

from fastapi import APIRouter

from archive.web.dependencies import Reading

router = APIRouter()


@router.get("/health")
def health(queries: Reading) -> dict[str, str]:
    queries.value("SELECT FROM stations LIMIT 0")
    return {"status": "ok"}

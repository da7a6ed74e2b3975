"""Who is answered, and what the service cannot do. Nothing here listens beyond loopback."""

import anyio
import psycopg
import pytest

from archive.errors import UsageError
from archive.web.access import Access, access_for
from archive.web.pool import Pool
from tests.web.serving import serving

TOKEN = "0123456789abcdef:!"


@pytest.fixture(scope="module")
def archive(new_archive):
    metocean = new_archive()
    metocean("station", "add", "x")
    return metocean


@pytest.fixture(scope="module")
def client(archive):
    with serving(archive) as client:
        yield client


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:9", "127.0.0.1:8000", "[::1]:8000"])
def test_this_machines_names_are_answered(client, host):
    assert client.get("/health", headers={"host": host}).json() == {"status": "ok"}


@pytest.mark.parametrize(
    "host", ["example.org", "localhost.example.org", "127.0.0.1.example.org", "a@localhost", ""]
)
@pytest.mark.parametrize("path", ["/", "/api/v1/stations"])
def test_foreign_hosts_are_refused(client, host, path):
    response = client.get(path, headers={"host": host})
    assert (response.status_code, "Host header" in response.text) == (400, True)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "example.org"])
def test_other_addresses_need_a_token_or_public(host):
    with pytest.raises(UsageError, match=r"METOCEAN_TOKEN.*--public"):
        access_for(host, None, False)
    assert access_for(host, None, True) == Access(public=True)
    assert access_for(host, TOKEN, False) == Access(TOKEN)


@pytest.mark.parametrize(("token", "public"), [("", False), ("tooshort", False), (TOKEN, True)])
def test_a_token_that_would_not_protect_is_refused_and_not_repeated(token, public):
    with pytest.raises(UsageError) as refusal:
        access_for("127.0.0.1", token, public)
    assert not token or token not in str(refusal.value)


def test_a_token_is_needed_everywhere_and_never_logged(archive, caplog):
    caplog.set_level("DEBUG")
    with serving(archive, TOKEN) as client:
        for path in "/", "/health", "/openapi.json", "/api/v1/stations", "/nothing":
            response = client.get(path)
            assert response.status_code == 401
            assert response.headers["www-authenticate"].startswith("Basic ")
        for wrong in f"Bearer {TOKEN}0", "Bearer", "Basic ?", b"Basic \xff", b"Bearer \xff", TOKEN:
            assert client.get("/health", headers={"authorization": wrong}).status_code == 401
        assert client.get("/health", auth=("anyone", TOKEN)).status_code == 200
        named = {"authorization": f"Bearer {TOKEN}", "host": "buoys.example.org"}
        assert client.get("/openapi.json", headers=named).json()["security"]
    assert TOKEN not in caplog.text


def test_a_public_service_answers_under_any_name(archive):
    with serving(archive, public=True) as client:
        assert client.get("/health", headers={"host": "buoys.example.org"}).status_code == 200


@pytest.mark.parametrize("method", ["POST", "PUT", "PATCH", "DELETE"])
def test_only_reading_is_allowed(client, method):
    response = client.request(method, "/api/v1/stations")
    assert (response.status_code, response.headers["allow"]) == (405, "GET, HEAD")


def test_head_has_the_headers_of_get(client):
    head, get = client.head("/api/v1/stations"), client.get("/api/v1/stations")
    assert (head.content, head.headers["content-length"]) == (b"", str(len(get.content)))


def test_a_very_long_address_is_refused(client):
    assert client.get("/api/v1/stations?name=" + "x" * 9000).status_code == 414


@pytest.mark.parametrize("path", ["/docs", "/redoc"])
def test_no_page_loads_from_other_hosts(client, path):
    response = client.get(path)
    assert response.status_code == 404
    assert "default-src 'none'" in response.headers["content-security-policy"]
    assert response.headers["x-content-type-options"] == "nosniff"


@pytest.mark.parametrize("first", ["SELECT", "COMMIT"])
def test_the_database_refuses_a_write_even_for_the_owner(archive, first):
    async def write(pool):
        async with pool.reading() as queries:
            queries.conn.execute(first)
            queries.conn.execute("DELETE FROM stations")

    with archive.open() as db:
        pool = Pool(db)
        with pytest.raises(psycopg.errors.ReadOnlySqlTransaction):
            anyio.run(write, pool)
        pool.close()


def test_a_query_is_stopped_at_the_time_limit(archive):
    with serving(archive, timeout=1) as client, archive.open() as db:
        with db.conn.transaction():
            db.conn.execute("LOCK stations")
            response = client.get("/api/v1/stations")
        assert (response.status_code, "time limit" in response.text) == (422, True)

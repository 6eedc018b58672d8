import socket

import pytest

from tests.verification.batch.submissions import OLD_EXCEL, run, write_zip
from tests.web.serving import Page
from uombb.web import uploads
from uombb.web.server import address_of, greeting

OLD = {"old.xls": OLD_EXCEL}


def answers(page, *hosts):
    return [page.get("/", headers={"Host": host}).status_code for host in hosts]


def test_only_loopback_names_are_answered(page):
    assert answers(page, "localhost:8282", "127.0.0.1:9", "[::1]:8282", "LOCALHOST") == [200] * 4
    strangers = ("other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1", "a@localhost", "")
    assert answers(page, *strangers) == [400] * 6


def test_further_names_can_be_allowed():
    page = Page("QA.lab.example", any_address=True)
    with page.service:
        assert answers(page, "qa.lab.example", "192.0.2.1:8282", "other.example") == [200, 200, 400]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"Origin": "http://["},
        {"Referer": "https://other.example/localhost"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_post_from_another_site_is_refused(page, headers):
    assert page.post("/verify", OLD, headers).status_code == 403
    assert page.kept_files() == []


def test_a_post_from_the_page_itself_is_taken(page):
    assert page.post("/import", OLD, {"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}).status_code == 303


@pytest.mark.parametrize("address", ["/", "/report.css", "/nowhere"])
def test_every_answer_has_a_strict_policy(page, address):
    policy = page.get(address).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy


def test_results_are_found_only_by_their_whole_secret(page):
    first, second = page.verified(OLD), page.verified(OLD)
    secret = first.rpartition("/")[2]
    assert first != second and len(secret) >= 32
    assert [page.get(each).status_code for each in (first, first[:-1], f"{first}/1")] == [200, 404, 404]
    assert not any(secret in page.get(each).text for each in ("/", "/verify", second))
    assert not any(secret in str(path) or "old" in path.name for path in page.kept_files())


def test_an_upload_goes_after_an_hour_or_when_asked_or_on_closing(page):
    early = page.verified(OLD)
    page.now = 59 * 60
    late, unwanted = page.verified(OLD), page.verified(OLD)
    assert "removed in 1 minute." in page.get(early).text
    page.client.post(f"{unwanted}/remove")
    page.now = 60 * 60
    page.service.uploads.sweep()
    assert len(page.kept_files()) == 1
    assert [page.get(each).status_code for each in (early, late, unwanted)] == [404, 200, 404]
    page.service.uploads.close()
    assert not page.service.uploads.root.exists()


@pytest.mark.parametrize(
    ("limit", "value", "status"),
    [("UPLOAD_BYTES", 1000, 413), ("UPLOAD_FILES", 2, 413), ("KEPT_BYTES", 1000, 503), ("KEPT_UPLOADS", 0, 503)],
)
def test_an_upload_past_a_limit_is_refused_in_words_and_not_kept(page, monkeypatch, limit, value, status):
    monkeypatch.setattr(uploads, limit, value)
    answer = page.post("/verify", {f"{number}.xls": OLD_EXCEL for number in range(30)})
    assert (answer.status_code, page.kept_files()) == (status, [])
    assert "can hold" in answer.text or "as many uploads as it can" in answer.text


def test_the_workbooks_in_a_zip_count_towards_the_limit(page, monkeypatch, tmp_path):
    monkeypatch.setattr(uploads, "UPLOAD_FILES", 1)
    packed = write_zip(tmp_path / "in.zip", {"a.xls": b"", "b.xls": b""}).read_bytes()
    assert (page.post("/verify", {"in.zip": packed}).status_code, page.kept_files()) == (413, [])


def test_an_empty_or_broken_form_is_explained(page):
    assert "No file was chosen" in page.post("/verify", {"": b""}).text
    cut = b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.xlsx"\r\n\r\nPK'
    answer = page.client.post("/verify", data=cut, content_type="multipart/form-data; boundary=x")
    assert ("did not arrive whole" in answer.text, page.kept_files()) == (True, [])


def test_listening_beyond_loopback_says_that_there_are_no_accounts():
    assert "no accounts" in greeting("192.0.2.1") and "no accounts" not in greeting("127.0.0.1")
    assert address_of("::1", 80) == "http://[::1]:80/"


def test_a_port_that_is_taken_gets_a_remedy():
    with socket.create_server(("127.0.0.1", 0)) as ours:
        result = run("serve", "--port", ours.getsockname()[1])
    assert result.exit_code == 2 and "another port with --port" in result.stderr

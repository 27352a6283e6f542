"""Who may ask, and what the server may read and write. Every path here lies in the test's own folder."""

import shutil

import pytest

from stabcheck.inputs.texts import size_limits
from stabcheck.web.server import listen

ROUTES = [("GET", ""), ("GET", "assets/form.js"), *(("POST", name) for name in ("starts", "sign", "save", "upload"))]
OUTSIDE = "outside the vessel's folder"


def test_only_its_own_page_with_the_token_is_answered(barge):
    port = barge.port
    strangers = [
        {"token": None},
        {"token": ""},
        {"token": barge.token[:-1]},
        {"token": "é" * len(barge.token)},
        {"headers": {"Origin": "http://elsewhere.invalid"}},
        {"headers": {"Origin": "null"}},
        {"headers": {"Origin": f"http://127.0.0.1:{port + 1}"}},
        {"headers": {"Host": f"elsewhere.invalid:{port}"}},
        {"headers": {"Host": f"elsewhere.invalid:{port}", "Origin": f"http://elsewhere.invalid:{port}"}},
    ]
    for stranger in strangers:
        for method, route in ROUTES:
            reply = barge.request(method, route, **stranger)
            assert reply.status == 403, (stranger, route)
            assert barge.token.encode() not in reply.body
    assert barge.request("POST", "starts", b"{}", {"Origin": f"http://127.0.0.1:{port}"}).status == 200


def test_the_page_may_load_nothing_from_elsewhere_and_may_not_be_framed(barge):
    policy = barge.request("GET", "").headers["content-security-policy"]
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy.split("; "))


def test_it_listens_on_this_computer_alone():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_explained(barge, cli):
    run = cli("serve", barge.folder, "--no-browser", "--port", barge.port)
    assert run.code
    assert "cannot be used" in run.err


def test_an_oversized_upload_is_refused_whether_or_not_it_declares_its_size(barge):
    for route, most in (
        ("upload", size_limits.TABLE_BYTES),
        ("verify", size_limits.PDF_BYTES),
        ("answer", size_limits.YAML_BYTES),
    ):
        assert barge.request("POST", route, headers={"Content-Length": str(most + 1)}).status == 413
    in_chunks = iter([b" " * size_limits.YAML_BYTES, b"{}"])
    assert "larger than the limit" in barge.request("POST", "answer", in_chunks).errors


def test_a_request_that_the_page_does_not_make_is_refused(barge):
    assert barge.request("POST", "answer", b"not JSON").status == 400
    assert barge.post("answer", form={"fields": {"name: x\nvessel": "y"}}).status == 400
    assert barge.request("GET", "assets/page.html").status == 404


def test_nothing_is_read_from_outside_her_folder(barge, tmp_path):
    cargo, conditions = tmp_path / "cargo.csv", barge.folder / "conditions"
    cargo.write_text("name,mass_t,lcg_m,tcg_m,vcg_m\nPrivate,1,30,0,1\n")
    (conditions / "linked.csv").symlink_to(cargo)
    (conditions / "linked.yaml").symlink_to(shutil.copy(conditions / "departure.yaml", tmp_path))
    form = barge.form()
    for path in ("../../cargo.csv", str(cargo), "..\\..\\cargo.csv", "linked.csv"):
        (problem,) = barge.ask("answer", form=form | {"more": f"cargo_lists: ['{path}']"})["problems"]
        assert OUTSIDE in problem["message"]
    (problem,) = barge.ask("answer", form=form | {"fields": form["fields"] | {"criteria": "../../x.yaml"}})["problems"]
    assert OUTSIDE in problem["message"]
    assert barge.ask("starts")["saved"] == ["departure.yaml", "slack-tanks.yaml"]
    for name in ("linked.yaml", "../../departure.yaml", str(tmp_path / "departure.yaml"), "../vessel.yaml"):
        assert "not among the saved conditions" in barge.post("open-saved", name=name).errors


def test_nothing_is_written_outside_her_folder(barge, tmp_path):
    form, outside = barge.form(), tmp_path / "outside"
    outside.mkdir()
    (barge.folder / "conditions" / "linked.yaml").symlink_to(outside / "new.yaml")
    (barge.folder / ".unsaved").symlink_to(outside)
    for name in ("../../outside/new", str(outside / "new"), "..\\new", "../vessel.yaml", "linked.yaml"):
        assert barge.post("save", form=form, name=name).status == 422
    assert barge.post("keep", id="../../outside/new", time=1, form=form).status == 400
    assert barge.post("keep", id="0123abcd", time=1, form=form).status == 422
    shutil.rmtree(barge.folder / "conditions")
    (barge.folder / "conditions").symlink_to(outside)
    assert barge.post("save", form=form, name="new").status == 422
    assert not list(outside.iterdir())


@pytest.mark.parametrize("route", ["download", "verify-filed", "countersign"])
def test_only_what_is_in_the_archive_is_handed_out(barge, tmp_path, route):
    (private := tmp_path / "private.pdf").write_bytes(b"%PDF-")
    (barge.archive.folder / "ship").mkdir(parents=True)
    (barge.archive.folder / "ship" / "linked.pdf").symlink_to(private)
    for name in ("../../private.pdf", str(private), "ship/linked.pdf"):
        assert "is not in the archive" in barge.post(route, name=name, who={"signer": "Master"}).errors

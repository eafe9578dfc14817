"""The panel's server, spoken to directly on loopback."""

import http.client
import json
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

from isokin.cli import cli
from isokin.display.strings import LANGUAGES
from isokin.panel import server
from isokin.simulator import session
from isokin.simulator.faults import KINDS
from support.panel import serving

PAGE = Path(server.__file__).parent / "page"


@pytest.fixture(scope="module")
def panel():
    with serving() as panel:
        yield panel


def ask(panel, path, body=None, **headers):
    """As the panel's own page would, but for `headers`. One that is None is left out."""
    own = {"Origin": panel.url.rstrip("/")} if body is not None else {}
    sent = {name.replace("_", "-"): text for name, text in (own | headers).items() if text}
    connection = http.client.HTTPConnection(*panel.server_address)
    try:
        data = json.dumps(body) if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", path, data, sent)
        reply = connection.getresponse()
        return reply.status, reply.read().decode(), reply.headers
    finally:
        connection.close()


def act(panel, name, value=None):
    status, text, _ = ask(panel, "/act", {"act": name, "value": value})
    assert status == 200, text
    return json.loads(text)


def state(panel):
    return json.loads(ask(panel, "/state")[1])


def until(panel, wanted):
    deadline = time.monotonic() + 120
    while not wanted(now := state(panel)):
        assert time.monotonic() < deadline, now["rows"]
        time.sleep(0.02)
    return now


def start(panel, scenario="short", language="en"):
    assert ask(panel, "/start", {"scenario": scenario, "language": language})[0] == 200
    act(panel, "speed", 10)
    return until(panel, lambda now: "home.title" in now["screen"] and now["rows"][4])


def test_it_listens_on_loopback_only(panel):
    assert panel.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.test"},
        {"Host": "elsewhere.test:{port}", "Origin": "http://elsewhere.test:{port}"},
        {"Host": "127.0.0.1.elsewhere.test:{port}"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://127.0.0.1:{port}0"},
        {"Origin": "https://127.0.0.1:{port}"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site"},
    ],
)
def test_another_page_can_neither_look_nor_act(panel, headers):
    headers = {name: text.format(port=panel.server_port) for name, text in headers.items()}
    assert ask(panel, "/state", **headers)[0] == 403
    assert ask(panel, "/act", {"act": "plug", "value": True}, **headers)[0] == 403
    assert not state(panel)["plug"]


def test_an_act_needs_an_origin(panel):
    assert ask(panel, "/act", {"act": "dial"}, Origin=None)[0] == 403


def test_a_link_may_open_the_page_but_no_frame_may_hold_it(panel):
    host = f"localhost:{panel.server_port}"
    status, _, headers = ask(panel, "/", Host=host, Sec_Fetch_Site="cross-site")
    assert status == 200
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "default-src 'self'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/short.toml", "/page/panel.js", "/act"])
def test_only_the_page_is_served(panel, path):
    assert ask(panel, path)[0] == 404


@pytest.mark.parametrize(
    ("path", "body", "named"),
    [
        ("/act", "{", "JSON object"),
        ("/act", "[1]", "JSON object"),
        ("/act", "[" * 1000, "JSON object"),
        ("/act", b"\xff", "JSON object"),
        ("/act", {"act": "dial", "value": " " * 1000}, "1000 bytes"),
        ("/act", {"act": ["key"]}, "act: must be one of key"),
        ("/act", {"act": "key", "value": "menu"}, "key: must be one of up"),
        ("/act", {"act": "probe", "value": -1}, "probe: must be one of 0, 1"),
        ("/act", {"act": "probe", "value": True}, "probe: must be"),
        ("/act", {"act": "speed", "value": float("nan")}, "speed: must be"),
        ("/act", {"act": "fault", "value": "heater_open"}, "heater_open.probe"),
        ("/start", {"scenario": "../short", "language": "en"}, "scenario: must be"),
        ("/start", {"scenario": "short", "language": "fr"}, "language: must be"),
    ],
)
def test_a_bad_request_is_refused_by_name(panel, path, body, named):
    status, text, _ = ask(panel, path, body)
    assert status == 400
    assert named in text


def test_a_port_in_use_is_said_to_be(panel):
    result = CliRunner().invoke(cli, ["panel", "--port", str(panel.server_port)])
    assert result.exit_code == 1
    assert "choose another with --port" in result.output


def test_every_scenario_fault_and_channel_has_its_words():
    words = json.loads((PAGE / "words.json").read_text(encoding="utf-8"))
    wanted = {f"scenario.{name}" for name in server.SCENARIOS}
    wanted |= {f"fault.{name}" for name in KINDS}
    wanted |= {f"part.{channel}" for kind in KINDS.values() for channel in kind.channels}
    assert wanted - words.keys() == set()
    for key, texts in words.items():
        assert [text.count("{}") for text in texts] == [texts[0].count("{}")] * len(LANGUAGES), key


def test_a_pause_outlasts_the_watch_for_a_hung_board(panel, monkeypatch):
    watch = session._kill_if_hung

    def hasty(world, process, patience_s, over):
        watch(world, process, patience_s / 300, over)  # the usual 30 s would be 0.1 s

    monkeypatch.setattr(session, "_kill_if_hung", hasty)
    start(panel)
    act(panel, "speed", 0)
    paused_s = state(panel)["t_s"]
    time.sleep(0.5)
    assert state(panel)["t_s"] == paused_s
    act(panel, "speed", 10)
    assert until(panel, lambda now: now["t_s"] > paused_s + 2 or now["trouble"])["trouble"] == ""


def test_a_click_is_one_press_at_any_speed(panel):
    start(panel)
    act(panel, "speed", 1000)
    for _ in range(3):
        act(panel, "key", "down")
    pressed_s = state(panel)["t_s"]
    assert until(panel, lambda now: now["t_s"] > pressed_s + 3)["rows"][0].endswith(" 4/9")


def test_the_card_and_the_power_are_in_the_hands(panel):
    earlier = panel.day
    assert start(panel, "worn", "zh-CN")["rows"][1].strip() == "等速采样"
    assert earlier.world.ended
    assert ask(panel, "/report")[:2] == (404, "The card holds no log yet. Make a run first.")
    act(panel, "card", False)
    act(panel, "fault", "power_cut")
    dark = until(panel, lambda now: set(now["picture"]) == {"0"})
    assert (dark["card"], dark["power"], dark["faults"]) == (False, False, [["power_cut", None]])
    act(panel, "card", True)
    act(panel, "power", True)
    lit = until(panel, lambda now: "home.title" in now["screen"])
    assert (lit["card"], lit["power"], lit["faults"]) == (True, True, [])


def test_the_balance_shows_the_water_since_its_tare(panel):
    start(panel)
    act(panel, "speed", 0)
    plant = panel.day.world.plant
    plant._sampled_l = 245.0  # 10 mol of dry gas at 25 C, which at 12 % brings 24.6 g of water
    assert sum(act(panel, "weigh").values()) == pytest.approx(24.6, abs=0.1)
    act(panel, "empty")
    assert act(panel, "weigh") == {"condensed_g": 0, "desiccant_g": 0}

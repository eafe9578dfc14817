"""The screen while sampling."""

from console.procedures.prompts import Amount
from console.ui.canvas import PITCH, ROWS, spread
from console.ui.screens import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Sampling
    from console.ui.canvas import Canvas

# The bar's ends stand for 20 %, and its inner marks for the methods' 10 %.
_BAR_MIDDLE = 102
_BAR_HALF = 24
_PIXELS_PER_FRAC = 120


class RunScreen(Screen):
    prompt: "Sampling"

    def draw(self, canvas: "Canvas", alarm: "str | None") -> None:
        run, say = self.prompt, self.language.say
        left = say(Amount(run.left_s, "m:s", 0))
        canvas.row(0, spread(say(("run.point", run.point, run.points)), left), True)
        self._draw_rate(canvas)
        decimals = 1 if abs(run.dp_pa or 0) < 10 else 0
        dp, dh = Amount(run.dp_pa, "Pa", decimals, True), Amount(run.dh_pa, "Pa", 0, True)
        canvas.row(3, spread("Δp " + say(dp), "ΔH " + say(dh)))
        if run.stopping:
            canvas.row(ROWS - 1, say("run.stopping"), True)
        elif run.next_mark_m is not None:
            canvas.row(ROWS - 1, say(("run.next", Amount(run.next_mark_m, "cm", 1))), True)
        elif alarm:
            canvas.row(ROWS - 1, alarm, True)
        else:
            temperatures = tuple(Amount(value, "C", 0, True) for value in run.temperatures_c)
            canvas.row(ROWS - 1, say(("run.temperatures",) + temperatures))

    def _draw_rate(self, canvas: "Canvas") -> None:
        run = self.prompt
        percent = "--" if run.isokinetic_frac is None else _percent(run.isokinetic_frac)
        offset = round((run.deviation_frac or 0) * _PIXELS_PER_FRAC)
        offset = min(max(offset, -_BAR_HALF), _BAR_HALF)
        mark = self.language.say(Amount(run.mark_m, "cm", 1)).replace(" ", "")
        content = (percent, offset, mark)
        if not canvas.claim(1, content) | canvas.claim(2, content):
            return
        canvas.large(10 - 2 * len(percent), PITCH + 1, percent)
        canvas.text(10, 2 * PITCH - 1, "%")
        canvas.text(21 - len(mark), 2 * PITCH, mark)
        frame, y = canvas.frame, PITCH + 3
        frame.hline(_BAR_MIDDLE - _BAR_HALF, y + 8, 2 * _BAR_HALF + 1, 1)
        for step in range(-2, 3):
            height = 9 if step == 0 else 4
            frame.vline(_BAR_MIDDLE + step * _BAR_HALF // 2, y + 9 - height, height, 1)
        frame.fill_rect(_BAR_MIDDLE + min(offset, 0), y + 1, abs(offset) + 1, 5, 1)


def _percent(frac: float) -> str:
    return "%.1f" % min(max(100 * frac, 0), 999.9)

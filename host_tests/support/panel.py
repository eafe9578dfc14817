"""A panel on a free loopback port, for tests."""

import threading
from contextlib import contextmanager

from isokin.panel.server import Panel


@contextmanager
def serving():
    with Panel(0) as panel:
        threading.Thread(target=panel.serve_forever, daemon=True).start()
        try:
            yield panel
        finally:
            panel.shutdown()

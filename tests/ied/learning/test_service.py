from ampturn.algorithms.learning.tables import Tables, decode
from ampturn.ied.learning import store
from ampturn.ied.settings.load import parse_config
from tests.lab import running, wait_for
from tests.learning_bench import nameplate, trained_tables

CONFIG = parse_config(nameplate())


def points(tables):
    return sum(map(len, tables.curves.values()))


def test_a_running_device_saves_imports_resets_and_alarms(tmp_path):
    (tmp_path / store.SAVED).write_bytes(b"damaged")
    with running(CONFIG, tmp_path, services=["learning"]) as lab:
        lab.await_snapshot(lambda now: "learned tables set aside" in now.alarms)
        store.rejected(tmp_path)[0].unlink()
        lab.await_snapshot(lambda now: "learned tables set aside" not in now.alarms)

        wait_for(lambda: points(store.stored(CONFIG, tmp_path)) == 6, "one point of each CT to be saved")
        lab.link.freeze_learning(True)
        store.hand_over(CONFIG, imported := decode(trained_tables()), tmp_path)
        lab.await_snapshot(lambda now: now.status.learning.coverage == 1)
        assert points(decode(lab.link.tables())) == points(imported)

        store.hand_over(CONFIG, Tables(0, {}), tmp_path)
        revision = lab.await_snapshot(lambda now: now.status.learning.coverage == 0).status.learning.revision
        wait_for(lambda: store.stored(CONFIG, tmp_path) == Tables(revision, {}), "the reset to be saved")
        assert not any(message.values[0] for message in lab.goose())


def test_it_alarms_while_it_cannot_save(tmp_path):
    with running(CONFIG, tmp_path, services=["learning"]) as lab:
        wait_for((tmp_path / store.SAVED).exists, "the first save")
        (tmp_path / "blocker").symlink_to(tmp_path / "absent" / "file")
        (tmp_path / "blocker").replace(tmp_path / store.SAVED)
        lab.link.reset_learning()
        assert lab.await_snapshot(lambda now: "learned tables not saved" in now.alarms).alive

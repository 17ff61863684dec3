import pytest

from consequent.workspace.settings import Settings, SettingsError, Shard, load_settings


def loaded(folder, text, encoding="utf-8"):
    (folder / "consequent.toml").write_text(text, encoding)
    return load_settings(str(folder / "deep" / "below"), Settings())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_flag_can_stand_in_a_file_above(tmp_path, encoding):
    text = """
        timeout = 2.5
        jobs = 3
        no-overflow-checks = true
        termination_checks = false
        cache = false
        format = "json"
        only = ["a", "b"]
        shard = "2/4"
        watch = true
    """
    assert loaded(tmp_path, text, encoding) == Settings(
        2.5, False, False, False, 3, "json", ("a", "b"), Shard(2, 4), True
    )


def test_the_nearest_file_alone_counts(tmp_path):
    (tmp_path / "consequent.toml").write_text("jobs = 7")
    (tmp_path / "inner").mkdir()
    assert loaded(tmp_path / "inner", "timeout = 1") == Settings(timeout=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("timeuot = 1", "unknown setting `timeuot`; did you mean `timeout`?"),
        ("[tool]", "unknown setting `tool`; the settings are timeout, "),
        ("no-jobs = true", "unknown setting `no-jobs`"),
        ("timeout = 0", "`timeout` must be a number of seconds above 0"),
        ("timeout = nan", "`timeout` must be"),
        ("timeout = true", "`timeout` must be"),
        ("jobs = 1.5", "`jobs` must be a whole number"),
        ('cache = "no"', "`cache` must be true or false, not 'no'"),
        ('shard = "3/2"', "`shard` must be K/N"),
        ("only = [1]", "`only` must be a name"),
        ("cache = true\nno-cache = true", "`cache` is set twice"),
        ("\njobs = ", "line 2"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, message):
    with pytest.raises(SettingsError, match=r"consequent\.toml: ") as raised:
        loaded(tmp_path, text + "\n")
    assert message in str(raised.value)

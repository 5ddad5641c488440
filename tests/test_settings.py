import pickle

import pytest

from inseam.compile.options import Options
from inseam.settings import INVARIANT_CASES, Settings, SettingsError, overridden, settings_for
from inseam.settings.advice import with_limit_advice
from inseam.settings.options import options_from
from inseam.worker import OutOfMemory, TimedOut

RULES = ["weak-guard", "use-alldiff", "loop-invariant"]


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "inseam.toml").write_text(text)
        return settings_for(tmp_path / "model.eprime", RULES)

    return load


@pytest.mark.parametrize(
    ("mapping", "enabled", "named"),
    [
        ({}, RULES, []),
        ({"select": ["use-alldiff"]}, ["use-alldiff"], ["use-alldiff"]),
        ({"select": ["all"], "ignore": ["weak-guard"]}, RULES[1:], RULES),
        ({"ignore": ["weak-guard"], "select": ["weak-guard"]}, [], ["weak-guard"]),
        ({"ignore": ["all"]}, [], []),
    ],
)
def test_choice_of_rules(mapping, enabled, named):
    settings = overridden(Settings(), mapping, RULES)
    assert list(filter(settings.enabled, RULES)) == enabled
    assert list(filter(settings.names, RULES)) == named


def test_the_nearest_file_alone_counts(load, tmp_path):
    load('ignore = ["weak-guard"]')
    inner = tmp_path / "a" / "b"
    inner.mkdir(parents=True)
    assert settings_for(inner / "model.eprime").ignore == {"weak-guard"}
    (tmp_path / "a" / "inseam.toml").write_text("")
    assert settings_for(inner / "model.eprime") == Settings()


def test_parameter_paths_start_at_the_settings_file(load, tmp_path):
    settings = load('[parameters]\n"models/q.eprime" = "data/8.param"')
    assert settings.parameters == {tmp_path / "models/q.eprime": tmp_path / "data/8.param"}


def test_overrides(load):
    stored = load('ignore = ["weak-guard"]\n[invariants]\nadd-sum = "outside"')
    assert overridden(stored, {"select": [], "ignore": None, "invariants": {}}) == stored
    assert overridden(stored, {"select": ["weak-guard"]}).enabled("weak-guard")
    assert overridden(stored, {"ignore": ["use-alldiff"]}).ignore == {"weak-guard", "use-alldiff"}
    merged = overridden(stored, {"invariants": {"or-forall": "inside"}})
    sides = [merged.invariants.get(case) for case in ("add-sum", "or-forall", "or-exists")]
    assert sides == ["outside", "inside", None]
    assert "or-forall" not in stored.invariants


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("# selct\nselct = []", (2, 1), "unknown setting `selct`; did you mean `select`?"),
        ("colour = 1", (1, 1), "choose from compile-on-save, count-on-save, cse, ignore"),
        ('select = [\n  "all",\n  "weak-gard",\n]', (3, 4), "did you mean `weak-guard`?"),
        ('ignore = "weak-guard"', (1, 1), "ignore: expected a list of rule names"),
        ("ignore = [1]", (1, 1), "expected a list of rule names"),
        ("invariants = 1", (1, 1), "expected a table"),
        ('invariants = "insde"', (1, 15), "did you mean `inside`?"),
        ('target = "gcode"', (1, 11), "did you mean `gecode`?"),
        ('solver = "flatzinc"', (1, 11), "choose from cp-sat, gecode, minion"),
        ("cse = true", (1, 1), "expected one of none, identical, reformulate"),
        ('compile-on-save = "no"', (1, 1), "expected true or false"),
        ("limits = 5", (1, 1), "expected a table"),
        ("[limits]\nsecond = 5", (2, 1), "did you mean `seconds`?"),
        ("[limits]\nseconds = nan", (2, 1), "`seconds` must be a number above 0"),
        ("[limits]\nseconds = inf", (2, 1), "`seconds` must be a number above 0"),
        ("[limits]\nterms = 0", (2, 1), "`terms` must be a whole number above 0"),
        ("[limits]\nmegabytes = 1.5", (2, 1), "whole number"),
        ("[limits]\niterations = true", (2, 1), "whole number"),
        ('[invariants]\nand-forAll = "inside"', (2, 1), "did you mean `and-forall`?"),
        ('[invariants]\nadd-sum = "insde"', (2, 12), "did you mean `inside`?"),
        ("[invariants]\nadd-sum = true", (2, 1), "expected a table"),
        ('[parameters]\nq.eprime = "8.param"', (2, 1), '"queens.eprime" = "eight.param"'),
        ('[parameters]\n"8.param" = "q.eprime"', (2, 2), "not the name of a model"),
        ('[parameters]\n"q.eprime" = "8.txt"', (2, 15), "not the name of a parameter file"),
        ("\nselect = = 1", (2, 10), "not valid TOML"),
        ("select = [", (1, 11), "not valid TOML"),
    ],
)
def test_faults_have_a_place_and_a_cause(load, tmp_path, text, position, cause):
    with pytest.raises(SettingsError) as caught:
        load(text)
    place = f"{tmp_path / 'inseam.toml'}:{position[0]}:{position[1]}: "
    assert str(caught.value).startswith(place)
    assert cause in caught.value.cause


def test_an_unreadable_file_is_a_settings_error(load):
    with pytest.raises(SettingsError, match=r"inseam\.toml: it is not a text file"):
        load("ab\0")


def test_settings_and_errors_can_go_to_another_process(load):
    settings = load('select = ["all"]\n[invariants]\nadd-sum = "inside"')
    assert pickle.loads(pickle.dumps(settings)) in {settings}
    with pytest.raises(SettingsError) as caught:
        load("x = 1")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_settings_become_the_compilers_options(load):
    assert options_from(Settings()) == Options()
    stored = load('cse = "none"\ninvariants = "inside"\n[limits]\nterms = 7\nseconds = 0.5')
    settings = overridden(stored, {"limits": {"iterations": 9, "terms": None}})
    assert settings.limits.seconds == 0.5
    assert options_from(settings) == Options(
        cse="none",
        invariants=dict.fromkeys(INVARIANT_CASES, "inside"),
        most_iterations=9,
        most_terms=7,
    )


def test_the_workers_limits_name_their_settings():
    assert "raise `seconds` under `[limits]`" in with_limit_advice(str(TimedOut(5)))
    assert "raise `megabytes` under `[limits]`" in with_limit_advice(str(OutOfMemory(5)))
    assert with_limit_advice(str(OutOfMemory())) == str(OutOfMemory())


def test_the_settings_of_counting():
    chosen = {"order": "input", "count-on-save": False, "limits": {"count-on-save-seconds": 0.5}}
    settings = overridden(Settings(), chosen)
    assert (settings.order, settings.count_on_save) == ("input", False)
    assert settings.limits.count_on_save_seconds == 0.5
    with pytest.raises(SettingsError, match="did you mean `smallest-first`"):
        overridden(Settings(), {"order": "smallest"})

"""A kind of task that has one question of every kind."""

from marshmallow import ValidationError

from app.core.feature import Feature
from app.core.tasks import Question, Task, TaskKind

_QUESTIONS = [
    Question(name="swept", label="Swept", kind="check", required=True),
    Question(name="level", label="Level", kind="number", unit="mm", low=-20, high=20),
    Question(name="grout", label="Grout", kind="choice", choices={"cement": "Cement", "epoxy": "Epoxy"}),
    Question(name="poured", label="Poured", kind="date"),
    Question(name="by", label="Poured by", kind="text"),
    Question(name="shots", label="Photos", kind="photos", required=True),
]


def install_survey(app, monkeypatch):
    """Returns the list that its results go into."""
    results = []

    def offer(_, bridge_ids):
        about = {"key": "seat", "position_id": None, "title": "Survey the seat", "questions": _QUESTIONS}
        return [Task(bridge_id=each, **about) for each in bridge_ids]

    def submit(_, result):
        if not result.answers.get("swept"):
            raise ValidationError({"swept": ["This is required."]})
        results.append(result)
        return "Thank you."

    feature = Feature(tasks=[TaskKind("survey", offer, submit)])
    monkeypatch.setitem(app.extensions, "features", [*app.extensions["features"], feature])
    return results

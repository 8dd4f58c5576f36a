"""The commonest page: one form that runs one operation."""

from collections.abc import Callable
from typing import Any

from flask import flash, redirect
from flask.typing import ResponseReturnValue

from app.web.forms import Form


def form_page(
    form: Form, save: Callable[[dict[str, Any]], object], *, back: str, done: str = "Saved.", **page: Any
) -> ResponseReturnValue:
    """Goes `back` when saved or cancelled. `page` takes the variables of form.html, or another template."""
    saved = False
    if form.submitted:
        with form.saving():
            save(form.load())
        saved = not (form.errors or form.problems)
    if saved:
        flash(done)
        return redirect(back)
    return form.page(cancel=back, **page)

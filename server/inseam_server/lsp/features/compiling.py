"""Compiling on save and deciding formulas, with the lenses and commands that rest on them."""

from inseam_server.lsp.activities import Activities
from inseam_server.lsp.builds import Builds
from inseam_server.lsp.features import commands, lenses
from inseam_server.lsp.formulas import Formulas
from inseam_server.lsp.session import Session


def register(session: Session) -> None:
    activities = Activities(session)
    builds = Builds(session, activities)
    lenses.offer(session, builds, Formulas(session, activities))
    commands.offer(session, activities, builds)

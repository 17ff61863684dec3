"""A workspace whose jobs run when a test says so, and can be given made-up outcomes."""

from consequent import Overrides, Workspace
from consequent.workspace import tasks
from tests.checking import IMPORTS, obligations_in, verdicts

PATH = "untitled:Spec"


def spec(*declarations, name="Spec", imports=""):
    return f"{IMPORTS}{imports}object {name} {{\n" + "\n".join(declarations) + "\n}\n"


class Bench:
    def __init__(self, **settings):
        self.jobs = []
        self.workspace = Workspace(Overrides(**{"cache": False, **settings}), runner=self)
        self.outcome_of = lambda obligation: None  # None leaves it to the solver

    def submit(self, jobs):
        self.jobs += jobs

    def waiting(self):
        """The functions whose obligations are wanted, the most urgent first."""
        jobs = sorted((job for job in self.jobs if not job.over), key=lambda job: job.rank)
        names = (obligations_in(job)[0].target.function.split(".")[-1] for job in jobs)
        return list(dict.fromkeys(names))

    def edit(self, text, path=PATH):
        self.workspace.set_text(path, text)
        self.workspace.track(path)
        return self.workspace.update()

    def deliver(self):
        jobs, self.jobs = self.jobs, []
        for job in jobs:
            if not job.over:
                job.deliver(self._result(job))

    def _result(self, job):
        if job.function is tasks.solve:
            return self.outcome_of(job.args[0]) or job.function(*job.args)
        if job.function is tasks.solve_together and any(map(self.outcome_of, job.args[0])):
            return {}  # each of them then comes back alone
        return job.function(*job.args)

    def settle(self):
        """Returns the functions that were solved."""
        solved = set()
        self.workspace.update()
        while self.jobs:
            solved.update(self.waiting())
            self.deliver()
            self.workspace.update()
        return solved

    def check(self, text, path=PATH):
        self.edit(text, path)
        self.settle()
        return self.workspace.report(path)

    def verdicts(self, path=PATH):
        return verdicts(self.workspace.report(path))

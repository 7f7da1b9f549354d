from types import SimpleNamespace

from explorer.figures.story import Story


class RobustnessStory(Story):
    def __init__(self, run, classified):
        self.banner = SimpleNamespace(sentence=run.status)
        self.summary = [run.status]

"""The buttons: one file for each template, or for each job of the closing. Importing a file declares its buttons."""

import importlib
import pkgutil

from ._declaration import DECLARED
from ._declaration import NOT_WRITTEN as NOT_WRITTEN
from ._declaration import Button as Button
from ._declaration import Cluster as Cluster
from ._declaration import Progress as Progress
from ._declaration import Run as Run
from ._declaration import no_cluster as no_cluster
from ._files import runs_folder as runs_folder

for _template in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_template.name}")

BUTTONS = DECLARED

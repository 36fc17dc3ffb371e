"""Windows and xlwings' DLL, played in this process, so that the VBA can be tested on any system."""

from importlib import import_module
from pathlib import Path, PureWindowsPath

from addin.excel.settings import Settings
from riskfuncs.i18n import using
from tests.addin.excel.com_values import OMITTED, ComError, Grid

INSTALLED = Settings(PureWindowsPath(r"C:\Işık 100%\env\python.exe"), PureWindowsPath(r"C:\Çağrı\dlls"))


class PlayedWindows:
    """It has the methods of relay.Windows."""

    path = Path

    def __init__(self):
        self.settings = INSTALLED.stored()
        self.folder = r"C:\mailed"
        self.libraries, self.starts, self.calls = [], [], []
        self.start_fault = ""
        self.running = False

    def setting(self, application, section, name):
        return self.settings.get(name, "")

    def current_folder(self):
        return self.folder

    def set_current_folder(self, folder):
        self.folder = folder
        return 1

    def load_library(self, path):
        self.libraries.append(path)
        return 1

    def activate(self, library, command, mode):
        if mode == 1 and not self.running:
            self.starts.append((self.folder, command))
            if self.start_fault:
                return -1, self.start_fault
            self.running = True
        return 0, 1 if self.running else None

    def invoke(self, server, name, args):
        """What xlwings' CallUDF does around a function."""
        module, function, sent = args
        self.calls.append((function, sent))
        try:
            with using(self.starts[-1][1].rpartition(" ")[2]):  # The server's last argument.
                result = getattr(import_module(module), function)(
                    *(None if v is OMITTED else v for v in sent)
                )
        except Exception as error:
            raise ComError(repr(error)) from error
        if not isinstance(result, list):
            return result
        if len(result) > 1:
            return Grid(map(tuple, result))
        return tuple(result[0]) if len(result[0]) > 1 else result[0][0]

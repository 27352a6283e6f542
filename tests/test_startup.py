import subprocess
import sys


def test_a_deferred_module_is_not_loaded_with_scipy_but_works_when_used():
    program = """
import sys
from stabcheck.startup import defer_unused_imports, with_room_for_frames
defer_unused_imports()
with_room_for_frames(lambda: __import__("scipy.interpolate"))
print("numpy.f2py.crackfortran" in sys.modules)
import scipy.constants
print(scipy.constants.g)
"""
    out = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert out.split() == ["False", "9.80665"]

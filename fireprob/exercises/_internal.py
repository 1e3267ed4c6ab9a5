"""What the command line needs beyond the public names."""

from ._class_list import read_roster
from ._course import copy_course, hand_out_at
from ._handout import write_hand_out
from ._roster import WHOLE_CLASS

__all__ = ["WHOLE_CLASS", "copy_course", "hand_out_at", "read_roster", "write_hand_out"]

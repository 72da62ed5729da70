import type { KindName } from "../../runtime-asm/abi/index.js";

function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** The names that every contract has without defining them. */
export const PREDEFINED = words(`
  Exception abs all any ascii bin bool bytearray bytes chr dict divmod filter float format frozenset hex int
  isinstance issubclass len list map max min oct ord pow range reversed round set sorted str sum tuple zip Variable
  Hash ForeignVariable ForeignHash LogEvent indexed Contract ctx now block_num block_hash chain_id decimal datetime
  hashlib crypto random importlib Any export construct
`);

/** The keywords that each kind of store is declared with. */
export const STORE_PARAMETERS = {
  Variable: ["default_value", "t"],
  Hash: ["default_value"],
  ForeignVariable: ["foreign_contract", "foreign_name"],
  ForeignHash: ["foreign_contract", "foreign_name"],
} as const;

export const STORES: ReadonlySet<string> = new Set(Object.keys(STORE_PARAMETERS));

/** The types that an event's field may have, and how many fields it may index. */
export const EVENT_TYPES: readonly KindName[] = ["Str", "Int", "Float", "Decimal", "Bool", "Bytes"];
export const MOST_INDEXED = 3;

/** The constructors that are told their contract and name by the assignment that holds them. */
export const DECLARATIONS: ReadonlySet<string> = new Set([...STORES, "LogEvent"]);

export const EXPORT_TYPES = words(`
  str int float bool bytes bytearray dict list set frozenset Any datetime.datetime datetime.timedelta
`);

/** Python 3.14's other builtins. */
export const FORBIDDEN_BUILTINS = words(`
  ArithmeticError AssertionError AttributeError BaseException BaseExceptionGroup BlockingIOError BrokenPipeError
  BufferError BytesWarning ChildProcessError ConnectionAbortedError ConnectionError ConnectionRefusedError
  ConnectionResetError DeprecationWarning EOFError Ellipsis EncodingWarning EnvironmentError ExceptionGroup
  FileExistsError FileNotFoundError FloatingPointError FutureWarning GeneratorExit IOError ImportError ImportWarning
  IndentationError IndexError InterruptedError IsADirectoryError KeyError KeyboardInterrupt LookupError MemoryError
  ModuleNotFoundError NameError NotADirectoryError NotImplemented NotImplementedError OSError OverflowError
  PendingDeprecationWarning PermissionError ProcessLookupError PythonFinalizationError RecursionError ReferenceError
  ResourceWarning RuntimeError RuntimeWarning StopAsyncIteration StopIteration SyntaxError SyntaxWarning SystemError
  SystemExit TabError TimeoutError TypeError UnboundLocalError UnicodeDecodeError UnicodeEncodeError UnicodeError
  UnicodeTranslateError UnicodeWarning UserWarning ValueError Warning ZeroDivisionError _IncompleteInputError
  __build_class__ __debug__ __doc__ __import__ __loader__ __name__ __package__ __spec__ aiter anext breakpoint
  callable classmethod compile complex copyright credits delattr dir enumerate eval exec exit getattr globals hasattr
  hash help id input iter license locals memoryview next object open print property quit repr setattr slice
  staticmethod super type vars
`);

/** Python 3.14's `sys.stdlib_module_names`. */
export const STANDARD_MODULES = words(`
  __future__ _abc _aix_support _android_support _apple_support _ast _ast_unparse _asyncio _bisect _blake2 _bz2 _codecs
  _codecs_cn _codecs_hk _codecs_iso2022 _codecs_jp _codecs_kr _codecs_tw _collections _collections_abc _colorize
  _compat_pickle _contextvars _csv _ctypes _curses _curses_panel _datetime _dbm _decimal _elementtree
  _frozen_importlib _frozen_importlib_external _functools _gdbm _hashlib _heapq _hmac _imp _interpchannels
  _interpqueues _interpreters _io _ios_support _json _locale _lsprof _lzma _markupbase _md5 _multibytecodec
  _multiprocessing _opcode _opcode_metadata _operator _osx_support _overlapped _pickle _posixshmem _posixsubprocess
  _py_abc _py_warnings _pydatetime _pydecimal _pyio _pylong _pyrepl _queue _random _remote_debugging _scproxy _sha1
  _sha2 _sha3 _signal _sitebuiltins _socket _sqlite3 _sre _ssl _stat _statistics _string _strptime _struct
  _suggestions _symtable _sysconfig _thread _threading_local _tkinter _tokenize _tracemalloc _types _typing _uuid
  _warnings _weakref _weakrefset _winapi _wmi _zoneinfo _zstd abc annotationlib antigravity argparse array ast asyncio
  atexit base64 bdb binascii bisect builtins bz2 cProfile calendar cmath cmd code codecs codeop collections colorsys
  compileall compression concurrent configparser contextlib contextvars copy copyreg csv ctypes curses dataclasses
  datetime dbm decimal difflib dis doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput
  fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq hmac
  html http idlelib imaplib importlib inspect io ipaddress itertools json keyword linecache locale logging lzma
  mailbox marshal math mimetypes mmap modulefinder msvcrt multiprocessing netrc nt ntpath nturl2path numbers opcode
  operator optparse os pathlib pdb pickle pickletools pkgutil platform plistlib poplib posix posixpath pprint profile
  pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource
  rlcompleter runpy sched secrets select selectors shelve shlex shutil signal site smtplib socket socketserver sqlite3
  sre_compile sre_constants sre_parse ssl stat statistics string stringprep struct subprocess symtable sys sysconfig
  syslog tabnanny tarfile tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace
  traceback tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uuid venv warnings wave weakref
  webbrowser winreg winsound wsgiref xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
`);

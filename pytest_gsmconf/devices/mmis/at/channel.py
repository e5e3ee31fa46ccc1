"""One command at a time to a modem (ITU-T V.250), without blocking the loop."""

from collections import deque
from collections.abc import Callable, Iterator

import serial

from ....mmi import BenchError
from ....radio.clock import Timer
from ....realtime.scaled_clock import ScaledClock
from . import results
from .dialogue import Dialogue, masked
from .exchange import LOST, Command, Pace
from .line import MAX_LINE, Line
from .waking import Waking

MAX_REPLY_LINES = 200

_ESCAPE = "+++"
_GUARD_SECONDS = 1.1  # of silence around the escape; the modem runs on air time
# In wall time:
_RETRY_SECONDS = 0.25
_SEQUEL_SECONDS = 1.0  # for the result that may follow an unsolicited NO CARRIER


class Channel:
    """Opens the port when it can, waits for the modem to wake, and then sends `setup`.

    It does both again after a restart of the modem. A problem that lasts beyond its time limit
    raises `BenchError` from the clock. The next command then starts all over.
    """

    def __init__(
        self,
        clock: ScaledClock,
        open_port: Callable[[], serial.SerialBase],
        dialogue: Dialogue,
        *,
        reply_seconds: float,
        pause_seconds: float,
        startup_seconds: float,
    ) -> None:
        self.setup: Callable[[], Iterator[Command]] = lambda: iter(())
        # Whether a result says that its command has come too early, and should be repeated.
        self.is_premature: Callable[[Command, str], bool] = lambda command, result: False
        self.on_line: Callable[[str], None] = lambda line: None
        self.queue: deque[Command] = deque()
        self.running: Command | None = None
        self.awake = False
        # Whether CONNECT leads to the online state. Some modems also say it in a speech call.
        self.data_call = True
        self._clock, self._dialogue = clock, dialogue
        self._patience = reply_seconds * clock.speed
        self._gap = pause_seconds * clock.speed
        self._startup_seconds = startup_seconds
        self._started_by = clock.now + startup_seconds
        self._allow_time()
        self._woke_at = clock.now
        self._line = Line(
            clock,
            open_port,
            dialogue,
            on_open=self._opened,
            on_overflow=self._overflow,
            on_lines=self._take_lines,
            on_lost=self._lose_port,
        )
        self._waking = Waking(clock, self._line.send, self._woken, self._gap, self._patience)
        # For `obstacle`: how the port was lost, why the modem is not awake, and the answer for
        # which a command is being repeated.
        self._loss, self._trouble, self._put_off = "", "the port is not open", ""
        # The current command of `setup`, and the rest. That is None until the modem has woken.
        self._setting: Command | None = None
        self._settings: Iterator[Command] | None = None
        self._must_set_up = False
        self._sent_at = 0.0
        self._online_since: float | None = None
        self._quiet_until = 0.0
        self._pause = Timer()  # until the next command may go
        self._watchdog = Timer()  # until the modem must be ready, or must have answered
        self._sequel = Timer()  # until a NO CARRIER counts as the result
        self._finishing = Timer()  # until the lines that came with a result have been taken
        self._line.open(at_once=True)

    @property
    def is_ready(self) -> bool:
        return self.awake and not (self._setting or self._must_set_up)

    @property
    def is_online(self) -> bool:
        return self._online_since is not None

    @property
    def held_up(self) -> bool:
        """Whether the modem takes no command until the network has answered."""
        return self.running is not None and self.running.pace is not Pace.PROMPT

    @property
    def behind(self) -> bool:
        """Whether a command is still to go out, or may yet lead to another."""
        if running := self.running:
            follows = running.on_result and not (self.held_up or running is self._setting)
            return bool(self.queue or follows)
        return bool(self.queue) or self._finishing.running

    def ready(self) -> bool:
        """Whether the modem has woken and taken `setup`. Once asked, it must do so in time."""
        if not self.is_ready:
            self._attend()
        return self.is_ready

    def send(self, command: Command, *, first: bool = False) -> None:
        self.queue.insert(0 if first else len(self.queue), command)
        self._attend()
        self._advance()

    def withdraw(self, command: Command) -> None:
        if command in self.queue:
            self.queue.remove(command)
            self._advance()

    def drop_requests(self) -> None:
        """Send no more of what an earlier test item has queued, except its switching."""
        switches = (Pace.SWITCH, Pace.SWITCH_ON)
        self.queue = deque(command for command in self.queue if command.pace in switches)

    def abort_call(self) -> None:
        """End a D or A command that is still waiting for the call (V.250 5.6.1)."""
        if self.running and self.running.pace is Pace.CALL:
            self._dialogue.remark(self._clock.now, f"the bench aborts {self.running.line}")
            self._line.write(b"\r")

    def set_up_again(self) -> None:
        """Wake the modem and send `setup`, as soon as the running command has ended."""
        self._must_set_up = self.awake
        self._setting = self._setting if self.awake else None
        self._settings = self._settings if self.awake else None
        self._clock.after(0, self._advance)

    def restart(self) -> None:
        """The modem has just been given power, and gets its time to start once more."""
        self.close()
        self._started_by = self._clock.now + self._startup_seconds
        self._attend()

    def close(self) -> None:
        self._watchdog.stop()
        self._finishing.stop()
        self.queue.clear()
        self._close_port()

    def obstacle(self) -> str:
        """Why nothing more is sent at present."""
        if self.awake and self._put_off and (self._setting or not self.running):
            return self._put_off
        if self.running:
            return f"the modem has not answered {masked(self.running.line)}"
        if self.awake:
            return "the modem was not ready"
        refusal = self._line.is_open and self._waking.refusal
        return self._loss + (refusal or self._line.failure or self._trouble)

    def _close_port(self) -> None:
        for timer in (self._pause, self._sequel, self._waking):
            timer.stop()
        self.running = self._online_since = self._setting = self._settings = None
        self.awake = self._must_set_up = False
        self._line.close()

    def _break(self, reason: str) -> BenchError:
        self.close()
        return BenchError(reason)

    def _attend(self) -> None:
        """The modem is needed: open its port, and see that it gets ready in time."""
        if self._line.is_given_up:
            self._allow_time()
            self._line.open(at_once=True)
        if not (self.is_ready or self._watchdog.running):
            self._watchdog = self._clock.at(self._ready_by, self._give_up)

    def _allow_time(self) -> None:
        self._ready_by = max(self._clock.now + 2 * self._patience, self._started_by)

    def _opened(self) -> None:
        self._trouble = "the modem does not answer AT commands"
        self._waking.start(unanswered=False)

    def _woken(self) -> None:
        self.awake, self._loss = True, ""
        self._watchdog.stop()
        if self._settings is None:
            self._settings, self._woke_at = self.setup(), self._clock.now
            self._next_setting()
        self._rest(self._gap)
        self._pause = self._clock.after(0, self._advance)

    def _next_setting(self) -> None:
        assert self._settings
        try:
            self._setting = next(self._settings, None)
        except BenchError:
            self.close()
            raise

    def _wake_again(self) -> None:
        """The modem may have restarted, and so may be deaf, and without its settings."""
        self._allow_time()
        self._resynchronise(unanswered=self.running is not None)
        self._setting = self._settings = self._online_since = None
        self._must_set_up = False

    def _restarted(self) -> None:
        """The modem has said so. It has then lost the command that was running."""
        command = self.running
        if command and (command is self._setting or command.pace in (Pace.NETWORK, Pace.CALL)):
            self._must_set_up = True  # the line may also have come late, so the command runs on
        elif command:
            self._leave(command)
            self._wake_again()
        else:
            self._must_set_up = True

    def _leave(self, command: Command) -> None:
        """A command will get no result. It is repeated if that does no harm."""
        if command.pace in (Pace.PROMPT, Pace.SWITCH):
            if command.line != _ESCAPE:
                self.queue.appendleft(command)
        else:
            self._clock.after(0, lambda: self._conclude(command, LOST))

    def _resynchronise(self, *, unanswered: bool = True) -> None:
        """The running command is left without a result, which may yet come."""
        if self.is_ready:
            self._allow_time()
        self.running, self.awake = None, False
        for timer in (self._watchdog, self._pause, self._sequel):
            timer.stop()
        self._waking.start(unanswered=unanswered)
        self._attend()

    def _lose_port(self, error: OSError) -> None:
        """A modem on USB may go off the bus for a moment."""
        command, loss = self.running, f"the AT port broke down: {error}"
        self._dialogue.remark(self._clock.now, loss)
        if self.is_ready:
            self._allow_time()
        if command and command is not self._setting and command.line != _ESCAPE:
            if command.pace in (Pace.PROMPT, Pace.SWITCH) and not self._may_repeat(command):
                raise self._break(loss)
            self._leave(command)
        self._close_port()
        self._loss, self._trouble = f"{loss}; then ", "it did not come back"
        self._line.open(at_once=False)
        self._watchdog.stop()
        self._attend()

    def _may_repeat(self, command: Command) -> bool:
        assert command.first_sent is not None
        return self._clock.now < max(command.first_sent + self._patience, self._started_by)

    def _rest(self, seconds: float) -> None:
        self._quiet_until = self._clock.wall_time() + seconds if seconds else 0.0

    def _advance(self) -> None:
        """Send the next command if it may go, and watch over one that holds up others."""
        if not self.awake or self._finishing.running:
            return
        waiting = self._setting or self.queue or self._must_set_up
        if waiting and not self.running and not self._pause.running:
            self._start_next()
        if not self.awake:
            return
        running = self.running
        if not running or (running.pace in (Pace.NETWORK, Pace.CALL) and not self.queue):
            self._watchdog.stop()
        elif not self._watchdog.running:
            self._watchdog = self._clock.at(self._deadline(running), self._no_answer)

    def _deadline(self, running: Command) -> float:
        now, on_air = self._clock.now, running.pace in (Pace.NETWORK, Pace.CALL)
        if running.line == _ESCAPE:
            return now + _GUARD_SECONDS + min(self._patience, _SEQUEL_SECONDS * self._clock.speed)
        if on_air and any(command.holds_case for command in self.queue):
            return now + self._patience  # the two may be waiting for each other
        return max(now + self._patience, self._sent_at + running.time_limit)

    def _start_next(self) -> None:
        self._watchdog.stop()
        online = self._online_since
        quiet = self._quiet_until if online is None else online + _GUARD_SECONDS
        if self._clock.now < quiet:
            self._pause = self._clock.at(quiet, self._advance)
        elif online is not None:
            self.running = Command(_ESCAPE)
            self._line.send(_ESCAPE, end=b"")
        elif self._must_set_up:
            self._wake_again()
        else:
            command = self.running = self._setting or self.queue.popleft()
            command.reply.clear()
            self._sent_at = self._clock.now
            if command.first_sent is None:
                command.first_sent = self._sent_at
            if command.pace is Pace.CALL:  # a modem that takes a call is no longer starting
                self._started_by = min(self._started_by, self._sent_at)
            if command.pace is Pace.SWITCH_ON:
                self._started_by = self._sent_at + self._startup_seconds
            if command.on_sent:
                command.on_sent()
            self._line.send(command.line)

    def _no_answer(self) -> None:
        assert self.running
        if self.running.line == _ESCAPE:  # it may never have left the command state
            self._online_since = None
            self._resynchronise()
        elif self._setting and self._clock.now < self._ready_by:
            self._trouble = self.obstacle()
            self._resynchronise()
            self._setting = self._settings = None  # it may have restarted
        else:
            self._give_up()

    def _give_up(self) -> None:
        waiting = f", so {self.queue[0].line} cannot be sent" if self.queue else ""
        raise self._break(self.obstacle() + waiting)

    def _overflow(self) -> None:
        """The data of a call, and the noise of a start, have no lines."""
        if self.awake and self._online_since is None:
            raise self._break(f"the modem sent a line of more than {MAX_LINE} characters")

    def _take_lines(self, lines: list[str]) -> None:
        for line in lines:
            self._take(line)
        # Only now, so that no line that was already here counts as the next command's reply.
        self._advance()

    def _take(self, line: str) -> None:
        self._dialogue.received(self._clock.now, line)
        self.on_line(line)
        if not self.awake:
            self._waking.take(line)
            return
        if results.is_restart(line):
            self._restarted()
            return
        ends_any, ends_call = results.ends_any_command(line), results.ends_call(line)
        if connects := results.is_connect(line):
            self._online_since = self._clock.now if self.data_call else None
        elif ends_any or ends_call:
            self._online_since = None
        if ends_any or ends_call or connects:
            self._rest(self._gap)
        if (command := self.running) is None:
            return
        about_call = command.pace is Pace.CALL or command.line == _ESCAPE
        if ends_any or (about_call and (connects or ends_call)):
            self.running = None
            self._watchdog.stop()
            self._sequel.stop()
            self._finishing = self._clock.after(0, lambda: self._finish(command, line))
        elif ends_call and not self._sequel.running:
            seconds = min(_SEQUEL_SECONDS * self._clock.speed, self._patience / 2)
            self._sequel = self._clock.after(seconds, lambda: self._end_by(command, line))
        elif len(command.reply) < MAX_REPLY_LINES:
            command.reply.append(line)
        elif command.pace is Pace.PROMPT:
            raise self._break(f"the modem's reply to {command.line} has no end")

    def _end_by(self, command: Command, line: str) -> None:
        """Some modems answer ATH or +VTS with NO CARRIER alone."""
        if command.pace is Pace.NETWORK:
            self._resynchronise()
            self._conclude(command, line)

    def _finish(self, command: Command, result: str) -> None:
        self._put_off = ""
        if self._should_repeat(command, result):
            self._rest(max(self._gap, _RETRY_SECONDS * self._clock.speed))
            self._put_off = command.quote(result)
            if command is not self._setting:
                self.queue.appendleft(command)
        else:
            self._conclude(command, result)
            if command is self._setting:
                self._next_setting()
        self._advance()

    def _should_repeat(self, command: Command, result: str) -> bool:
        if command.repeat_if:
            return command.repeat_if(command, result)
        if command.line == _ESCAPE:
            return False
        young = self._clock.now < self._woke_at + self._patience
        return (
            (results.is_busy(result) and self._may_repeat(command))
            or (results.is_refusal(result) and command.needed and young)
            or self.is_premature(command, result)
        )

    def _conclude(self, command: Command, result: str) -> None:
        command.result = result
        try:
            if command.on_result:
                command.on_result(command)
        except BenchError:
            self.close()  # the rest of a sequence would do something else than was meant
            raise

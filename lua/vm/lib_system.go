package vm

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// systemLibrary is the part of os that needs full access.
func systemLibrary() library {
	return library{
		"execute": osExecute,
		"exit":    osExit,
		"getenv":  osGetenv,
		"remove":  func(c invocation) int { return c.outcome(os.Remove(c.text(1)), c.text(1)) },
		"rename":  func(c invocation) int { return c.outcome(os.Rename(c.text(1), c.text(2)), c.text(1)) },
		"tmpname": osTmpname,
	}
}

// outcome returns true, or else nil, a message about the named file and an error number.
func (c invocation) outcome(err error, name string) int {
	if err == nil {
		return c.results(lua.LTrue)
	}
	c.checkStop()
	message, code := describe(err, name)
	if code == 0 {
		return c.results(lua.LNil, lua.LString(message))
	}
	return c.results(lua.LNil, lua.LString(message), lua.LNumber(code))
}

// describe words an error as C's strerror does.
func describe(err error, name string) (message string, code syscall.Errno) {
	message = err.Error()
	if errors.As(err, &code) {
		message = strings.ToUpper(code.Error()[:1]) + code.Error()[1:]
	}
	if name != "" {
		message = name + ": " + message
	}
	return message, code
}

func osExit(c invocation) int {
	var status int
	if success, ok := c.l.Get(1).(lua.LBool); !ok {
		status = c.integerOr(1, 0)
	} else if !success {
		status = 1
	}
	c.Raise(&ExitError{Status: status})
	return 0
}

func osGetenv(c invocation) int {
	if value, ok := os.LookupEnv(c.text(1)); ok {
		return c.results(lua.LString(value))
	}
	return c.results(lua.LNil)
}

func osTmpname(c invocation) int {
	file, err := os.CreateTemp("", "lua_")
	if err != nil || file.Close() != nil {
		c.fail("unable to generate a unique filename")
	}
	return c.results(lua.LString(file.Name()))
}

// shell prepares a command that is killed when the script is cancelled.
func (m *VM) shell(line string) *exec.Cmd {
	program, flag := "/bin/sh", "-c"
	if runtime.GOOS == "windows" {
		program, flag = "cmd", "/C"
	}
	command := exec.CommandContext(m.ctx, program, flag, line)
	command.Stdout, command.Stderr = m.config.Stdout, m.config.Stderr
	if file, ok := m.config.Stdin.(*os.File); ok {
		command.Stdin = file // any other reader would be drained, needed or not
	}
	command.WaitDelay = 200 * time.Millisecond // its children may keep the pipes open
	return command
}

func osExecute(c invocation) int {
	if c.omitted(1) {
		return c.results(lua.LNumber(1))
	}
	command := c.shell(c.text(1))
	_ = command.Run() // the status tells
	c.checkStop()
	status := command.ProcessState.ExitCode()
	if status > 0 && runtime.GOOS != "windows" {
		status <<= 8 // as C's system reports it
	}
	return c.results(lua.LNumber(status))
}

func ioPopen(c invocation) int {
	line, mode := c.text(1), c.textOr(2, "r")
	command := c.shell(line)
	var s *stream
	switch mode {
	case "r":
		command.Stdout = nil
		pipe, err := command.StdoutPipe()
		if err != nil {
			return c.outcome(err, line)
		}
		s = c.newStream(pipe, nil, pipe)
	case "w":
		command.Stdin = nil
		pipe, err := command.StdinPipe()
		if err != nil {
			return c.outcome(err, line)
		}
		s = c.newStream(nil, pipe, pipe)
	default:
		return c.outcome(syscall.EINVAL, line)
	}
	if err := command.Start(); err != nil {
		return c.outcome(err, line)
	}
	s.closer = process{s.closer, command}
	return c.results(s.value)
}

// process is the far end of a pipe.
type process struct {
	pipe    io.Closer
	command *exec.Cmd
}

func (p process) Close() error {
	err := p.pipe.Close()
	_ = p.command.Wait() // Lua 5.1 does not report the status
	return err
}

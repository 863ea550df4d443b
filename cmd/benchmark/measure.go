package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// measurement is the cost of a process. Either part is 0 if it is not known.
type measurement struct {
	time   time.Duration
	memory int64 // at its peak, in bytes
}

// String gives two cells of a table.
func (m measurement) String() string {
	var cells [2]string
	switch {
	case m.time >= time.Second:
		cells[0] = fmt.Sprintf("%.1f s", m.time.Seconds())
	case m.time > 0:
		cells[0] = fmt.Sprintf("%.1f ms", m.time.Seconds()*1000)
	}
	if m.memory > 0 {
		cells[1] = fmt.Sprintf("%d MB", m.memory/1e6)
	}
	return strings.Join(cells[:], " | ")
}

// once runs a program in the scratch folder, with its output going to the file "output" there.
func once(scratch, program string, args []string) (measurement, error) {
	output, err := os.Create(filepath.Join(scratch, "output"))
	if err != nil {
		return measurement{}, err
	}
	var messages strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = scratch, output, &messages
	start := time.Now()
	err = cmd.Run()
	took := time.Since(start)
	// Verdicts other than safe have exit codes of their own.
	if err != nil && (args[0] != "check" || cmd.ProcessState.ExitCode() != 1) {
		_ = output.Close()
		return measurement{}, fmt.Errorf("%s: %w\n%s", cmd, err, &messages)
	}
	return measurement{took, peakMemory(cmd.ProcessState)}, output.Close()
}

// measure runs a program for about three seconds, and at least once.
func measure(scratch, program string, args []string) (measurement, error) {
	first, err := once(scratch, program, args)
	runs := min(int(3*time.Second/max(first.time, 1)), 51)
	if err != nil || runs == 0 {
		return first, err
	}
	medians, err := measureInTurn(scratch, program, runs|1, args)
	if err != nil {
		return measurement{}, err
	}
	return medians[0], nil
}

// measureInTurn returns each command's run of median time. Taking turns spreads a noisy spell over all of them.
func measureInTurn(scratch, program string, runs int, commands ...[]string) ([]measurement, error) {
	all := make([][]measurement, len(commands))
	for range runs {
		for i, args := range commands {
			m, err := once(scratch, program, args)
			if err != nil {
				return nil, err
			}
			all[i] = append(all[i], m)
		}
	}
	var medians []measurement
	for _, each := range all {
		slices.SortFunc(each, func(a, b measurement) int { return cmp.Compare(a.time, b.time) })
		medians = append(medians, each[runs/2])
	}
	return medians, nil
}

// outcome is what a result says.
type outcome struct {
	verdict string
	graphs  int
}

// measureHypercover reads the result line by line: a child's peak memory starts at its parent's.
func (b bench) measureHypercover(command string, args []string) (measurement, outcome, error) {
	m, err := measure(b.scratch, b.hypercover, append([]string{command, "--json"}, args...))
	if err != nil {
		return m, outcome{}, err
	}
	output, err := os.Open(filepath.Join(b.scratch, "output"))
	if err != nil {
		return m, outcome{}, err
	}
	var o outcome
	lines := bufio.NewScanner(output)
	for lines.Scan() && !strings.HasPrefix(lines.Text(), `  "trace"`) {
		if verdict, ok := strings.CutPrefix(lines.Text(), `  "verdict": `); ok {
			o.verdict = strings.Trim(verdict, `",`)
		} else if strings.HasPrefix(lines.Text(), `    {"nodes"`) {
			o.graphs++
		}
	}
	return m, o, cmp.Or(lines.Err(), output.Close())
}

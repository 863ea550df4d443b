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

// measurement is the cost of a process. Any part is 0 if it is not known.
type measurement struct {
	time   time.Duration
	cpu    time.Duration
	memory int64 // at its peak, in bytes
}

// byCPU returns the measurement with its CPU time for its time.
func (m measurement) byCPU() measurement { return measurement{m.cpu, m.cpu, m.memory} }

// quantile returns the time, the CPU time and the memory that have the rank among those of the measurements.
func quantile(all []measurement, rank int) measurement {
	pick := func(of func(measurement) int64) int64 {
		return of(slices.SortedFunc(slices.Values(all), func(a, b measurement) int { return cmp.Compare(of(a), of(b)) })[rank])
	}
	return measurement{
		time:   time.Duration(pick(func(m measurement) int64 { return int64(m.time) })),
		cpu:    time.Duration(pick(func(m measurement) int64 { return int64(m.cpu) })),
		memory: pick(func(m measurement) int64 { return m.memory }),
	}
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
	// The verdicts unsafe and unknown have exit codes of their own, and Cubicle's unsafe has.
	code := cmd.ProcessState.ExitCode()
	if verdict := args[0] == "check" && (code == 1 || code == 3) || strings.HasSuffix(args[len(args)-1], ".cub") && code == 1; err != nil && !verdict {
		_ = output.Close()
		return measurement{}, fmt.Errorf("%s: %w\n%s", cmd, err, &messages)
	}
	return measurement{took, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), peakMemory(cmd.ProcessState)}, output.Close()
}

// measure runs a program for about a second, and at least once.
func measure(scratch, program string, args []string) (measurement, error) {
	first, err := once(scratch, program, args)
	runs := min(int(time.Second/max(first.time, 1)), 21)
	if err != nil || runs == 0 {
		return first, err
	}
	medians, err := measureInTurn(scratch, program, runs|1, args)
	if err != nil {
		return measurement{}, err
	}
	return medians[0], nil
}

// measureInTurn returns the medians of each command's runs. Taking turns spreads a noisy spell over all of them.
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
		medians = append(medians, quantile(each, runs/2))
	}
	return medians, nil
}

// output returns what the last program has printed.
func (b bench) output() (string, error) {
	text, err := os.ReadFile(filepath.Join(b.scratch, "output"))
	return string(text), err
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

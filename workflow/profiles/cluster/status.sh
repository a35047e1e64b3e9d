#!/usr/bin/env bash
# Tells Snakemake whether a PBS or SGE job is running, or ended in success or failure.
# A job that the scheduler has forgotten counts as a success: Snakemake then looks for its
# outputs, and tries it again if they are missing.
job=$1
shopt -s nocasematch

ended() {
  if [[ $1 =~ exit_status[\ =]+(-?[0-9]+) && ${BASH_REMATCH[1]} != 0 ]]; then echo failed; else echo success; fi
  exit 0
}

if [[ -n ${SGE_ROOT:-} ]]; then
  if reply=$(qstat -j "$job" 2>&1); then
    if [[ $reply == *"error reason"* ]]; then qdel "$job" >&2; echo failed; else echo running; fi
    exit 0
  fi
  [[ $reply == *"not exist"* ]] && ended "$(qacct -j "$job" 2>&1)"
else
  # PBS Pro shows a finished job only with -x, which in Torque asks for XML.
  reply=$(qstat -f "$job" 2>&1) || reply+=$(qstat -x -f "$job" 2>&1)
  if [[ $reply =~ job_state\ =\ ([A-Z]) ]]; then
    [[ ${BASH_REMATCH[1]} == [CFX] ]] && ended "$reply"
  elif [[ $reply =~ unknown\ job|has\ finished|not\ exist|not\ found ]]; then
    ended ""
  fi
fi
echo running # or the server did not answer: ask again

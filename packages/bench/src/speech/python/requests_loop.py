"""The worker's side of python.ts: one JSON request a line in, one answer a line out."""

import json
import os
import sys


def serve(*functions):
    by_name = {function.__name__: function for function in functions}
    # Whatever a library prints must not land among the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        request = json.loads(line)
        try:
            answer = json.dumps({"result": by_name[request["name"]](**request["args"])}, allow_nan=False)
        except Exception as error:
            answer = json.dumps({"error": repr(error)})
        print(answer, file=answers, flush=True)

"""Reads {"schema": ..., "documents": [...]}, and prints the faults that jsonschema finds in each document."""
import json
import sys

from jsonschema import Draft7Validator

request = json.load(sys.stdin)
Draft7Validator.check_schema(request["schema"])
validator = Draft7Validator(request["schema"])


def faults(document):
    return [f"{'.'.join(map(str, fault.absolute_path))}: {fault.message}" for fault in validator.iter_errors(document)]


json.dump([faults(document) for document in request["documents"]], sys.stdout)

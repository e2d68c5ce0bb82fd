"""The typed shape of each job's answer. A class's name is its schema's name in the OpenAPI document."""

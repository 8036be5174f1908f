"""Makes a tiny open campaign in the site that the environment names, and prints a lab's token."""

import json

import django

if __name__ == "__main__":
    django.setup()
    from labs.tokens import create_token
    from tests.support.rounds import Round

    print(json.dumps(create_token(Round.create().labs[0].user, "faults")))

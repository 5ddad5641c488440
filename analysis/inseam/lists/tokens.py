"""The grammar's terminals, as parts of regular expressions."""

# White space and `$` comments, which may stand between any two tokens. The first comment is
# spelt out because a branch is much cheaper to pass over than a repetition.
GAP = r"\s*+(?:\$[^\r\n]*+\s*+(?:\$[^\r\n]*+\s*+)*+|(?!\$))"
# Where a literal could begin, `#` opens a comment too.
OPEN_GAP = r"\s*+(?:[$#][^\r\n]*+\s*+)*+"
NAME = r"[^\W\d]\w*+"
NOT = r"[!~¬-](?!\s*+=)"
DIFFERS = r"[!~¬-]\s*+=|≠"
AND = r"&|∧|/\s*+\\"
SEPARATOR = rf"[,;]|{AND}"

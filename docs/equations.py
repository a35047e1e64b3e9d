"""A hook for MkDocs: equations become MathML as the site is built, so that they need no script or network."""

import html
import re

from latex2mathml.converter import convert

EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(content: str, **_: object) -> str:
    def rendered(found: re.Match[str]) -> str:
        mathml = convert(html.unescape(found[2]), display="block" if found[1] == "div" else "inline")
        if "\\" in mathml:
            raise ValueError(f"This equation has a command that is not known: {found[2]}")
        return f'<{found[1]} class="arithmatex">{mathml}</{found[1]}>'

    return EQUATION.sub(rendered, content)

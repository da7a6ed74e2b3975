"""Tables and figures as every medium gets them: the terminal, a workbook and the report."""

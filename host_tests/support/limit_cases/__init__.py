"""Every limit with values on both sides of it. The figures are read from the methods' texts.

A case is: methods, check, edit, values that pass, values that do not, and their status if it is not
"fail". The edit turns a value into changes to the method's valid sheet.
"""

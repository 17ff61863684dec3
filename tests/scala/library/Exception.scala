package stainless.lang

type Exception = java.lang.Exception

def Exception(message: String = ""): Exception = new java.lang.Exception(message)

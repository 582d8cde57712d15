/* Linked with the whole computing core and never run; see meson.build. */
int main(void)
{
    return 0;
}

/* What the readers of a part's settings share. */
#pragma once

#include "engine/part.h"

/* The setting of a key, in any letter case; NULL if there is none. */
static inline const IpsaSetting *ipsa_setting_find(const IpsaSetting *settings, const char *key)
{
    while (settings->key && g_ascii_strcasecmp(settings->key, key) != 0)
        settings++;
    return settings->key ? settings : NULL;
}

static inline const char *ipsa_setting_text(const IpsaSetting *settings, const char *key)
{
    const IpsaSetting *setting = ipsa_setting_find(settings, key);
    return setting ? setting->text : NULL;
}

/* How the formula of a parameter of this shape is compiled. */
static inline IpsaTypedForm ipsa_typed_form_of(IpsaShape shape)
{
    return shape == IPSA_SHAPE_OPERATOR   ? IPSA_TYPED_OPERATOR
           : shape == IPSA_SHAPE_FUNCTION ? IPSA_TYPED_GRADIENT
                                          : IPSA_TYPED_BIFUNCTION;
}

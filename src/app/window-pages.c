/* The pages of the side pane, and the view that goes with each. */
#include "app/window-private.h"

#include "app/editor/problem-page.h"
#include "app/editor/reveal.h"
#include "app/editor/runs-page.h"
#include "app/notice-bar.h"
#include "app/study/study-page.h"
#include "app/study/study-pane.h"
#include "app/study/visit-bar.h"
#include "app/sweep/sweep-page.h"
#include "app/theory/theory-page.h"
#include "app/widgets/access.h"

/* The Study and Sweep pages have views of their own, by the same names. */
static GtkWidget *view_of_page(IpsaWindow *window)
{
    return gtk_stack_get_child_by_name(window->views,
                                       gtk_stack_get_visible_child_name(window->pages));
}

static void show_view(IpsaWindow *window)
{
    GtkWidget *own = ipsa_controller_visiting(window->controller) ? NULL : view_of_page(window);
    gtk_stack_set_visible_child(window->views, own ? own : GTK_WIDGET(window->stage));
}

static void on_page_chosen(IpsaWindow *window)
{
    if (view_of_page(window))
        ipsa_controller_visit(window->controller, NULL);
    show_view(window);
}

static void add_pages(IpsaWindow *window)
{
    IpsaController *controller = window->controller;
    GtkWidget *study = ipsa_study_page_new(controller);
    GtkWidget *sweep = ipsa_sweep_page_new(controller);
    gtk_stack_add_titled(window->pages, ipsa_problem_page_new(controller), "problem", "Problem");
    gtk_stack_add_titled(window->pages, ipsa_runs_page_new(controller), "runs", "Runs");
    gtk_stack_add_titled(window->pages, ipsa_theory_page_new(controller), "theory", "Theory");
    gtk_stack_add_titled(window->pages, sweep, "sweep", "Sweep");
    gtk_stack_add_titled(window->pages, study, "study", "Study");
    gtk_stack_add_named(window->views, ipsa_sweep_page_figure(sweep), "sweep");
    gtk_stack_add_named(window->views, ipsa_study_pane_new(ipsa_study_page_driver(study)), "study");
}

void ipsa_window_add_pages(IpsaWindow *window)
{
    window->stage = ipsa_stage_new(window->controller);
    gtk_stack_add_named(window->views, GTK_WIDGET(window->stage), "stage");
    g_object_bind_property(window->stage, "filled", window->split, "filled", G_BINDING_DEFAULT);
    gtk_box_prepend(window->main_area, ipsa_visit_bar_new(window->controller));
    gtk_box_prepend(window->main_area, ipsa_notice_bar_new(window->controller));
    add_pages(window);
    ipsa_mute_hidden_pages(window->pages);
    ipsa_mute_hidden_pages(window->views);
    g_signal_connect_object(window->pages, "notify::visible-child", G_CALLBACK(on_page_chosen),
                            window, G_CONNECT_SWAPPED);
    g_signal_connect_object(window->controller, "visit", G_CALLBACK(show_view), window,
                            G_CONNECT_SWAPPED);
}

void ipsa_window_show_page(IpsaWindow *window, const char *name)
{
    gtk_stack_set_visible_child_name(window->pages, name);
    ipsa_stage_restore(window->stage);
    ipsa_split_show_side(window->split, TRUE);
}

static const char *page_of(IpsaSectionType type)
{
    if (type == IPSA_SECTION_RUN || type == IPSA_SECTION_METHOD)
        return "runs";
    if (type == IPSA_SECTION_STUDY || type == IPSA_SECTION_CASE)
        return "study";
    return type == IPSA_SECTION_SWEEP ? "sweep" : "problem";
}

void ipsa_window_reveal(IpsaWindow *window, IpsaSectionId id, const char *key)
{
    const IpsaSection *section = ipsa_document_section(ipsa_model_document(window->model), id);
    ipsa_window_show_page(window, page_of(section ? section->type : IPSA_SECTION_EXPERIMENT));
    ipsa_page_reveal(gtk_stack_get_visible_child(window->pages), id, key);
}
